import fs from 'node:fs';
import { expect, test } from 'vitest';
import { tsconfigsLacking } from '../../types-gen/cli/tsconfigs.js';
import { project, schema } from '../support/project.js';

const PAGE = "import { connect } from 'eipc/renderer';\nconnect('Typo');\n";
const json = JSON.stringify;
const inSrc = json({ include: ['src'] });

const app = (files) =>
  project({ 'package.json': '{}', 'app.eipc': schema('A'), 'src/page.ts': PAGE, ...files });

/** Each warning as `tsconfig: what to add`. */
function warningsOf({ status, output }) {
  expect(status, output).toBe(0);
  const warnings = output.split('warning: ').slice(1);
  return warnings.map((text) =>
    text
      .replace(/ leaves out .* Add to/, ':')
      .replace(/\s+/g, ' ')
      .trim(),
  );
}

test('the warning names the file and the line, which makes a wrong name fail to compile', () => {
  const { eipc, tsc } = app({ 'tsconfig.json': inSrc });
  expect(eipc('types')).toEqual({
    status: 0,
    output:
      'Wrote A.eipc.d.ts\nwarning: tsconfig.json leaves out A.eipc.d.ts, so its calls to eipc are not type-checked. Add to its "include":\n  "A.eipc.d.ts",\n',
  });
  expect(warningsOf(eipc('types', '--check'))).toHaveLength(1);
  expect(tsc({ skipLibCheck: true }, { include: ['src'] })).toBe('');
  expect(tsc({ skipLibCheck: true }, { include: ['A.eipc.d.ts', 'src'] })).toContain('"Typo"');
  expect(warningsOf(eipc('types'))).toEqual([]);
});

test.each([
  ['files', { 'tsconfig.json': json({ files: ['src/page.ts'] }) }, 'its "files": "A.eipc.d.ts",'],
  [
    'comments and a BOM',
    { 'tsconfig.json': '\ufeff// Note\n{ "include": ["src", /* "*.d.ts" */], }' },
    'its "include": "A.eipc.d.ts",',
  ],
  [
    'an inherited include',
    {
      'tsconfig.json': json({ extends: './c/tsconfig.base' }),
      'c/tsconfig.base.json': json({ include: ['../src'] }),
    },
    'it: "files": ["A.eipc.d.ts"],',
  ],
  [
    'inherited files',
    {
      'tsconfig.json': json({ extends: ['./c/base.json'] }),
      'c/base.json': json({ files: ['../src/page.ts'] }),
    },
    'it: "files": ["src/page.ts", "A.eipc.d.ts"],',
  ],
  [
    'a base that is not installed',
    { 'tsconfig.json': json({ extends: '@acme/tsconfig', include: ['src'] }) },
    'its "include": "A.eipc.d.ts",',
  ],
  [
    'an exclude over an include',
    { 'tsconfig.json': json({ include: ['.'], exclude: ['*.d.ts'] }) },
    'it: "files": ["A.eipc.d.ts"],',
  ],
  [
    'an exclude alone',
    { 'tsconfig.json': json({ exclude: ['**/*.d.ts'] }) },
    'it: "include": ["**/*"], "files": ["A.eipc.d.ts"],',
  ],
  [
    'a use in an imported file',
    { 'tsconfig.json': json({ files: ['entry.ts'] }), 'entry.ts': "import './src/page.js';" },
    'its "files": "A.eipc.d.ts",',
  ],
  [
    'a use in a component',
    {
      'tsconfig.json': json({ include: ['ui/**/*.vue'] }),
      'ui/App.vue': `<template>It's</template><script setup>\n${PAGE}</script>`,
    },
    'its "include": "A.eipc.d.ts",',
  ],
  [
    'an import that is commented out',
    { 'tsconfig.json': inSrc, 'src/old.ts': "// import '../A.eipc';\n/* import '../A.eipc'; */" },
    'its "include": "A.eipc.d.ts",',
  ],
])('a tsconfig with %s is told what to add', (_, files, advice) => {
  expect(warningsOf(app(files).eipc('types'))).toEqual([`tsconfig.json: ${advice}`]);
});

test('each config that uses eipc is named: referenced, nested or for JavaScript', () => {
  const { eipc } = app({
    'tsconfig.json': json({
      files: [],
      references: [{ path: 'c/web.json' }, { path: 'gone' }, { path: '.' }],
    }),
    'c/web.json': json({ include: ['../src'] }),
    'tsconfig.tools.json': json({ include: ['tools'] }),
    'tools/config.ts': "import eipc from 'eipc/vite';\nimport 'eipc/preload';",
    'main/jsconfig.json': '{}',
    'main/index.js': "const { registerSchema } = require('eipc');",
  });
  expect(warningsOf(eipc('types')).sort()).toEqual([
    'c/web.json: its "include": "../A.eipc.d.ts",',
    'main/jsconfig.json: it: "include": ["**/*", "../A.eipc.d.ts"],',
  ]);
});

test.each([
  ['takes everything', { 'tsconfig.json': '{}' }],
  ['has a pattern', { 'tsconfig.json': json({ include: ['src', '*.d.ts'] }) }],
  [
    'lists it against an exclude',
    { 'tsconfig.json': json({ files: ['./A.eipc.d.ts'], include: ['src'], exclude: ['*.d.ts'] }) },
  ],
  [
    'starts at ${configDir}',
    {
      'tsconfig.json': json({ extends: './c/base.json' }),
      'c/base.json': json({ include: ['${configDir}/src', '${configDir}/*.ts'] }),
    },
  ],
  [
    'names it in types',
    { 'tsconfig.json': json({ include: ['src'], compilerOptions: { types: ['./A.eipc.d.ts'] } }) },
  ],
  ['imports it', { 'src/a.ts': "import type { I } from '../A.eipc';" }],
  ['imports it as .js', { 'src/a.ts': "export type * from '../A.eipc.js';" }],
  ['refers to it', { 'src/env.d.ts': '/// <reference path="../A.eipc.d.ts" />' }],
  [
    'imports a shim',
    { 'src/a.ts': "import '../ipc';", 'ipc/index.ts': '/// <reference path="../A.eipc.d.ts" />' },
  ],
  [
    'imports it by an alias',
    {
      'tsconfig.json': json({ include: ['src'], compilerOptions: { paths: { '@/*': ['./*'] } } }),
      'src/a.ts': "type I = import('@/A.eipc').I;",
    },
  ],
  [
    'imports it by a subpath',
    {
      'package.json': json({ imports: { '#ipc': './A.eipc.d.ts' } }),
      'src/a.ts': "import '#ipc';",
    },
  ],
  ['has a huge string', { 'tsconfig.json': '{}', 'font.ts': `'${'a'.repeat(20_000_000)}';` }],
  ['does not use eipc', { 'src/page.ts': '' }],
  [
    'is only a base',
    {
      'tsconfig.base.json': inSrc,
      'tsconfig.json': json({ extends: './tsconfig.base.json', include: ['.'] }),
    },
  ],
  ...[
    '',
    '{ "include": [',
    'null',
    '[]',
    '{ "include": "src" }',
    '{ "include": [1] }',
    '{ "references": [{}] }',
    '{ "extends": 1 }',
    '{ "extends": "./tsconfig.json" }',
  ].map((text) => [`is just ${text}`, { 'tsconfig.json': text }]),
])('a tsconfig that %s gets no warning', (_, files) => {
  expect(warningsOf(app({ 'tsconfig.json': inSrc, ...files }).eipc('types'))).toEqual([]);
});

test('a program with the types of one module needs those of another only if it names it', () => {
  const { eipc, write } = app({
    'b.eipc': schema('B'),
    'tsconfig.json': json({ include: ['src', 'A.eipc.d.ts'] }),
  });
  expect(warningsOf(eipc('types'))).toEqual([]);
  write('src/main.ts', "import { registerSchema } from 'eipc';\nregisterSchema('./b.eipc');");
  expect(warningsOf(eipc('types'))).toEqual(['tsconfig.json: its "include": "B.eipc.d.ts",']);
});

test('in a workspace, the packages that lack the types are named, and no others', () => {
  const member = (name, files) =>
    Object.entries({
      'package.json': '{}',
      'tsconfig.json': inSrc,
      'src/page.ts': PAGE,
      ...files,
    }).map(([file, text]) => [`${name}/${file}`, text]);
  const { eipcIn, at } = project({
    'package.json': json({ workspaces: ['*'] }),
    'ipc/package.json': json({ exports: { '.': { types: './A.eipc.d.ts' } } }),
    'ipc/app.eipc': schema('A'),
    'node_modules/@acme/.keep': '',
    ...Object.fromEntries([
      ...member('lacking'),
      ...member('importing', { 'src/a.ts': "import '@acme/ipc';" }),
      ...member('unrelated', { 'own.eipc': schema('Own') }),
    ]),
  });
  fs.symlinkSync(at('ipc'), at('node_modules/@acme/ipc'), 'junction');
  expect(warningsOf(eipcIn('ipc', 'types'))).toEqual([
    '../lacking/tsconfig.json: its "include": "../ipc/A.eipc.d.ts",',
  ]);
});

test('the tsconfigs that would lack a file are known before it or the sources exist', () => {
  const { folder, at } = project({
    'tsconfig.json': json({ files: [], references: [{ path: 'tsconfig.node.json' }] }),
    'tsconfig.node.json': json({ include: ['src/main/**/*'] }),
    'tsconfig.web.json': json({ files: ['src/page/App.vue'] }),
    'tsconfig.all.json': json({ include: ['src'] }),
    'tsconfig.tools.json': json({ include: ['tools'] }),
  });
  const entry = 'src/A.eipc.d.ts';
  expect(tsconfigsLacking(entry, ['src/main/ipc.ts', 'src/page/App.vue'], folder)).toEqual([
    { file: at('tsconfig.node.json'), key: 'include', entry },
    { file: at('tsconfig.web.json'), key: 'files', entry },
  ]);
});

test('an import of eipc that is only quoted is no use of it', () => {
  const { eipc } = project({
    'a.eipc': 'module A',
    'tsconfig.json': '{ "include": ["src"] }',
    'src/help.ts': `export const help = "Add import 'eipc/main' first.";`,
  });
  expect(eipc('types').output).toBe('Wrote A.eipc.d.ts\n');
});
