// Gives Vite the settings that Electron Forge's plugin gives it, but for the output's paths.
// Forge 8.1 builds main and the preload in Vite's `ssr` environment, earlier ones in `client`.
import { builtinModules } from 'node:module';
import { build, defaultClientConditions, defaultClientMainFields } from 'vite';

const ssr = process.argv[2] === 'ssr';
const external = ['electron', ...builtinModules.flatMap((name) => [name, `node:${name}`])];
const nodeFirst = { conditions: ['node'], mainFields: ['module', 'jsnext:main', 'jsnext'] };
const browserFirst = {
  conditions: [...defaultClientConditions],
  mainFields: [...defaultClientMainFields],
};

await build({
  ...(ssr ? { ssr: { noExternal: true } } : { resolve: nodeFirst }),
  build: {
    ssr,
    outDir: 'out/main',
    minify: true,
    lib: { entry: 'main-inlined.mjs', formats: ['cjs'] },
    rollupOptions: { external, output: { entryFileNames: 'index.js' } },
  },
});

await build({
  ssr: { noExternal: true, resolve: browserFirst },
  build: {
    ssr,
    outDir: 'out/preload',
    minify: true,
    rollupOptions: {
      external,
      input: 'preload.mjs',
      output: { format: 'cjs', entryFileNames: 'index.cjs' },
    },
  },
});

await build({ base: './', resolve: { preserveSymlinks: true }, build: { outDir: 'out/renderer' } });
