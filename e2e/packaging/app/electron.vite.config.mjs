export default {
  main: { build: { rollupOptions: { input: { index: process.env.MAIN_ENTRY } } } },
  preload: {
    build: {
      // A sandboxed preload is one CommonJS file that can require no package.
      externalizeDeps: { exclude: ['eipc'] },
      rollupOptions: {
        input: { index: 'preload.mjs' },
        output: { format: 'cjs', entryFileNames: '[name].cjs' },
      },
    },
  },
  renderer: { root: '.', build: { rollupOptions: { input: 'index.html' } } },
};
