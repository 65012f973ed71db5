// Builds dist/: each entry as ESM and CommonJS, the command, and the declarations.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { createRequire } from 'node:module';
import { build, type BuildOptions, type Plugin } from 'esbuild';
import { arrowFields } from './types-gen/build/arrow-fields.js';
import { notices } from './types-gen/vscode/notices.js';

const require = createRequire(import.meta.url);
const { version } = require('./package.json') as { version: string };
const shared: BuildOptions = {
  bundle: true,
  target: 'es2022',
  logLevel: 'warning',
  metafile: true,
};

const entries: Record<string, BuildOptions> = {
  // Parsing all of valibot would take as long as the rest of the import, so the parts in use are
  // bundled. This entry and the next two also run in a browser: see lib/node/runtime.ts.
  main: { platform: 'node', external: ['moo'], plugins: [arrowFields] },
  utility: { platform: 'node', plugins: [arrowFields] },
  testing: { platform: 'node', external: ['moo', 'eventemitter3'] },
  renderer: {},
  react: { external: ['react'] },
  vue: { external: ['vue'] },
  svelte: {},
  // A sandboxed preload can require nothing but electron, and every page pays for parsing it.
  preload: {
    external: ['electron'],
    plugins: [arrowFields],
    minify: true,
    inject: ['lib/preload/native-promise.ts'],
  },
};

// Not import.meta.url: Vite warns of it in a CommonJS bundle, and webpack replaces it with a path
// on the build machine. The ESM build asks a CommonJS file beside it.
const LOCATION_SCRIPT = "module.exports = typeof __filename === 'string' ? __filename : '';\n";
const ownLocation: Record<'esm' | 'cjs', BuildOptions> = {
  esm: { banner: { js: 'import OWN_LOCATION from "./location.cjs";' } },
  cjs: { define: { OWN_LOCATION: '__filename' } },
};

/** A page that uses the hooks and `connect` then bundles one client, not two. */
const sharedClient: Plugin = {
  name: 'shared-client',
  setup: ({ onResolve }) =>
    onResolve({ filter: /\/renderer\/connect\.js$/ }, () => ({
      path: './renderer.js',
      external: true,
    })),
};

const SHARING_A_CHUNK = ['main', 'testing'];

const libraries = Object.entries(entries).flatMap(([name, options]) =>
  (['esm', 'cjs'] as const)
    .filter((format) => format === 'cjs' || !SHARING_A_CHUNK.includes(name))
    .map((format) =>
      build({
        ...shared,
        ...options,
        format,
        entryPoints: [`lib/${name}/index.ts`],
        outfile: `dist/${format === 'esm' ? `${name}.js` : name === 'preload' ? 'eipc-preload.cjs' : `${name}.cjs`}`,
        ...(name === 'main' && ownLocation.cjs),
        ...(name === 'react' && format === 'esm' && { plugins: [sharedClient] }),
        write: false,
      }),
    ),
);

// A story bundles both, and needs only one server.
const mainAndTesting = build({
  ...shared,
  ...entries.main,
  ...ownLocation.esm,
  format: 'esm',
  entryPoints: SHARING_A_CHUNK.map((name) => ({ in: `lib/${name}/index.ts`, out: name })),
  outdir: 'dist',
  splitting: true,
  chunkNames: 'hub',
  write: false,
});

const tool: BuildOptions = {
  ...shared,
  platform: 'node',
  external: ['moo'],
  // jsonc-parser's CommonJS build cannot be bundled.
  mainFields: ['module', 'main'],
};

// The libraries of these commands are bundled so that no app gains them as dependencies, and in
// files of their own so that the other commands do not even parse them.
const largeCommands = ['lsp', 'init', 'draft'].map((name) =>
  build({
    ...tool,
    entryPoints: [`types-gen/${name}/index.ts`],
    outfile: `dist/cli/${name}.cjs`,
    // A packager copies them into the app, unless it is told not to.
    minify: true,
    write: false,
  }),
);

const command = build({
  ...tool,
  entryPoints: ['types-gen/cli/index.ts'],
  outfile: 'dist/cli/eipc.cjs',
  define: { PACKAGE_VERSION: JSON.stringify(version) },
  plugins: [
    {
      name: 'separate-commands',
      setup: ({ onResolve }) =>
        onResolve({ filter: /^\.\.\/(lsp|init|draft)\/index\.js$/ }, ({ path }) => ({
          path: `./${path.split('/')[1]}.cjs`,
          external: true,
        })),
    },
  ],
  write: false,
});

const plugins = (['esm', 'cjs'] as const).map((format) =>
  build({
    ...tool,
    format,
    entryPoints: ['types-gen/vite/index.ts'],
    outfile: `dist/vite.${format === 'esm' ? 'js' : 'cjs'}`,
    // So that `require('eipc/vite')()` works, like `.default` and `.eipc`.
    ...(format === 'cjs' && {
      footer: {
        js: 'module.exports = Object.assign(module.exports.eipc, module.exports, { __esModule: true });',
      },
    }),
    write: false,
  }),
);

const jestTransform = build({
  ...tool,
  entryPoints: ['types-gen/jest/index.ts'],
  outfile: 'dist/jest.cjs',
  write: false,
});

const results = await Promise.all([
  ...libraries,
  mainAndTesting,
  command,
  ...largeCommands,
  ...plugins,
  jestTransform,
]);
fs.rmSync('dist', { recursive: true, force: true });
fs.mkdirSync('dist/cli', { recursive: true });
for (const { path, contents } of results.flatMap(({ outputFiles }) => outputFiles))
  fs.writeFileSync(path, contents);
fs.chmodSync('dist/cli/eipc.cjs', 0o755);
fs.writeFileSync('dist/THIRD-PARTY-NOTICES.txt', notices(results.map(({ metafile }) => metafile!)));

execFileSync(process.execPath, [require.resolve('typescript/lib/tsc.js'), '-p', 'lib'], {
  stdio: 'inherit',
});
fs.writeFileSync('dist/location.cjs', LOCATION_SCRIPT);
// Its stand-in for a browser: Vite's dev server gives a linked package's files to the page as they are.
fs.writeFileSync('dist/no-location.js', "export default '';\n");
fs.cpSync('types-gen/vite/declarations', 'dist/types/vite', { recursive: true });
fs.cpSync('dist/types', 'dist/types-cjs', { recursive: true });
fs.cpSync('types-gen/jest/declarations.d.ts', 'dist/types-cjs/jest.d.ts');
fs.writeFileSync('dist/types-cjs/package.json', '{ "type": "commonjs" }\n');
// A program with both formats must declare `*.eipc` only once.
fs.writeFileSync(
  'dist/types-cjs/vite/schemas.d.ts',
  '/// <reference path="../../types/vite/schemas.d.ts" />\n',
);
