import eipc from 'eipc/vite';

export default {
  main: {
    plugins: [eipc()],
    build: {
      watch: process.env.NO_WATCH ? null : {},
      bytecode: Boolean(process.env.BYTECODE),
      rollupOptions: { input: { index: 'main-dev.mjs' } },
    },
  },
};
