import js from '@eslint/js';
import { builtinModules } from 'node:module';
import globals from 'globals';
import typescript from 'typescript-eslint';

const LAYERS = ['schema', 'validate', 'wire', 'main', 'preload', 'renderer', 'react', 'testing'];
const NODE = `^(node:.*|(${builtinModules.join('|')}))$`;
const PACKAGES = ['moo', 'valibot', 'eventemitter3', 'react'];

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
  layer('validate', { layers: ['schema', 'wire'], packages: ['valibot'] }),
  layer('main', { layers: ['schema', 'validate', 'wire'], node: true }),
  layer('renderer', { layers: ['wire'], packages: ['eventemitter3'] }),
  layer('preload', { layers: ['renderer', 'wire'], electronIn: 'index.ts' }),
  layer('react', { layers: ['renderer', 'wire'], packages: ['react'] }),
  layer('testing', { layers: ['main', 'preload', 'renderer', 'validate', 'wire'], node: true }),
);
