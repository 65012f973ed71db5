import js from '@eslint/js';
import { readdirSync } from 'node:fs';
import { builtinModules } from 'node:module';
import { createTypeScriptImportResolver } from 'eslint-import-resolver-typescript';
import { importX } from 'eslint-plugin-import-x';
import globals from 'globals';
import typescript from 'typescript-eslint';

const LAYERS = readdirSync(new URL('lib', import.meta.url)).filter((name) => !name.includes('.'));
const NODE = `^(node:.*|(${builtinModules.join('|')}))$`;
const PACKAGES = ['moo', 'valibot', 'eventemitter3', 'react', 'vue'];

/** What the files of one folder of lib/ may import. Electron's types are free to those with Node. */
function layer(name, { layers = [], packages = [], node = false, electronIn }) {
  const ban = (regex, what, extra) => ({
    regex,
    message: `lib/${name} may not import ${what}.`,
    ...extra,
  });
  const others = LAYERS.filter((other) => other !== name && !layers.includes(other));
  const patterns = [
    ban(`^(\\.\\./)+(${[...others, 'types-gen', 'e2e', 'test'].join('|')})/`, 'that folder'),
    ban(`^(${PACKAGES.filter((each) => !packages.includes(each)).join('|')})(/|$)`, 'that package'),
    ...(node ? [] : [ban(NODE, 'Node')]),
  ];
  const electron = ban('^electron(/|$)', 'Electron here', { allowTypeImports: node });
  const imports = (banned) => ({
    '@typescript-eslint/no-restricted-imports': ['error', { patterns: banned }],
  });
  const nodeGlobals = ['process', 'Buffer', 'require', 'setImmediate', '__dirname'];
  return [
    {
      files: [`lib/${name}/**`],
      rules: {
        ...imports([...patterns, electron]),
        'no-restricted-globals': ['error', ...(node ? [] : nodeGlobals)],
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
  layer('node', { layers: ['schema'], node: true }),
  layer('main', {
    layers: ['access', 'node', 'renderer', 'schema', 'server', 'values', 'wire'],
    node: true,
  }),
  layer('utility', { layers: ['access', 'server', 'wire'], node: true }),
  layer('renderer', { layers: ['values', 'wire'], packages: ['eventemitter3'] }),
  layer('preload', { layers: ['renderer', 'wire'], electronIn: 'index.ts' }),
  layer('react', { layers: ['renderer', 'wire'], packages: ['react'] }),
  layer('vue', { layers: ['renderer'], packages: ['vue'] }),
  layer('testing', {
    layers: ['access', 'main', 'preload', 'renderer', 'server', 'wire'],
    node: true,
  }),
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
