import js from '@eslint/js';
import { readdirSync } from 'node:fs';
import { builtinModules } from 'node:module';
import { createTypeScriptImportResolver } from 'eslint-import-resolver-typescript';
import { importX } from 'eslint-plugin-import-x';
import globals from 'globals';
import typescript from 'typescript-eslint';

const LAYERS = readdirSync(new URL('lib', import.meta.url)).filter((name) => !name.includes('.'));
const NODE = `^(node:.*|(${builtinModules.join('|')}))$`;
const NOT_IN_JSDOM = ['structuredClone', 'TextEncoder'];
const PACKAGES = ['moo', 'valibot', 'eventemitter3', 'react', 'vue'];

/**
 * What the files of one folder of lib/ may import. None imports Node: those that may import lib/node
 * reach it through runtime.ts there, and may use the types of Node and of Electron.
 */
function layer(name, { layers = [], packages = [], electronIn }) {
  const allowTypeImports = name === 'node' || layers.includes('node');
  const ban = (regex, what, extra) => ({
    regex,
    message: `lib/${name} may not import ${what}.`,
    ...extra,
  });
  const others = LAYERS.filter((other) => other !== name && !layers.includes(other));
  const patterns = [
    ban(`^(\\.\\./)+(${[...others, 'types-gen', 'e2e', 'test'].join('|')})/`, 'that folder'),
    ban(`^(${PACKAGES.filter((each) => !packages.includes(each)).join('|')})(/|$)`, 'that package'),
    ...(name === 'server' ? [] : [ban('/server/(?!index\\.js$)', "the server's own files")]),
    ban(NODE, 'Node, which a browser lacks', { allowTypeImports }),
  ];
  const electron = ban('^electron(/|$)', 'Electron here', { allowTypeImports });
  const imports = (banned) => ({
    '@typescript-eslint/no-restricted-imports': ['error', { patterns: banned }],
  });
  const nodeGlobals = ['process', 'Buffer', 'require', 'setImmediate', '__dirname'];
  return [
    {
      files: [`lib/${name}/**`],
      rules: {
        ...imports([...patterns, electron]),
        'no-restricted-globals': ['error', ...nodeGlobals, ...NOT_IN_JSDOM],
      },
    },
    ...(electronIn
      ? [
          {
            files: [`lib/${name}/${electronIn}`],
            rules: {
              ...imports(patterns),
              'no-restricted-globals': ['error', ...nodeGlobals.slice(1)],
            },
          },
        ]
      : []),
  ];
}

export default typescript.config(
  { ignores: ['**/dist/', '**/out/', 'test-results/', '**/*.eipc.d.ts'] },
  js.configs.recommended,
  typescript.configs.recommended,
  {
    languageOptions: { globals: { ...globals.node, ...globals.browser } },
    rules: {
      'no-eval': 'error',
      'no-implied-eval': 'error',
      'no-new-func': 'error',
      eqeqeq: 'error',
    },
  },
  { files: ['**/*.cjs'], rules: { '@typescript-eslint/no-require-imports': 'off' } },
  {
    files: ['lib/**', 'types-gen/**/*.ts'],
    rules: { '@typescript-eslint/explicit-module-boundary-types': 'error' },
  },
  layer('wire', {}),
  layer('schema', { layers: ['wire'], packages: ['moo'] }),
  layer('values', { layers: ['schema', 'wire'], packages: ['valibot'] }),
  layer('access', { layers: ['schema', 'wire'] }),
  layer('server', { layers: ['access', 'schema', 'values', 'wire'] }),
  layer('node', { layers: ['schema'] }),
  layer('main', {
    layers: ['access', 'client', 'node', 'schema', 'server', 'values', 'wire'],
  }),
  layer('utility', { layers: ['access', 'node', 'server', 'wire'] }),
  layer('client', { layers: ['values', 'wire'] }),
  layer('renderer', { layers: ['client', 'values', 'wire'] }),
  layer('preload', { layers: ['client', 'wire'], electronIn: 'index.ts' }),
  layer('react', { layers: ['client', 'renderer', 'wire'], packages: ['react'] }),
  layer('vue', { layers: ['client', 'renderer'], packages: ['vue'] }),
  layer('svelte', { layers: ['renderer'] }),
  layer('testing', {
    layers: ['access', 'client', 'main', 'node', 'preload', 'renderer', 'server', 'wire'],
    packages: ['eventemitter3'],
  }),
  {
    files: ['lib/**'],
    ignores: ['lib/node/runtime.ts'],
    rules: {
      'no-restricted-properties': [
        'error',
        { object: 'globalThis', property: 'process', message: 'Use lib/node/runtime.ts.' },
      ],
    },
  },
  {
    files: ['types-gen/**'],
    rules: {
      '@typescript-eslint/no-restricted-imports': [
        'error',
        {
          patterns: [
            {
              regex: '/lib/(?!(node|schema|wire)/)',
              message: 'types-gen may import only lib/node, lib/schema and lib/wire.',
            },
          ],
        },
      ],
    },
  },
  {
    files: ['lib/**', 'types-gen/**/*.ts'],
    plugins: { 'import-x': importX },
    settings: {
      'import-x/extensions': ['.ts'],
      'import-x/resolver-next': [createTypeScriptImportResolver()],
    },
    rules: {
      'import-x/no-cycle': ['error', { includeTypes: true, ignoreExternal: true }],
      'no-cond-assign': ['error', 'always'],
    },
  },
);
