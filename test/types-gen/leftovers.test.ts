import fs from 'node:fs';
import ts from 'typescript';
import { describe, expect, test } from 'vitest';
import { project, schema } from '../support/project.js';

const app = (files) => project({ 'package.json': '{}', ...files });

describe('types whose schema has moved', () => {
  function moved(from, first = []) {
    const made = app({ [from]: schema('A'), 'other/package.json': '{}' });
    made.eipc('types', from, ...first);
    made.write('schemas/app.eipc', schema('A', 'go(n: number)'));
    fs.rmSync(made.at(from));
    return made;
  }

  test.each([
    ['app.eipc', [], 'A.eipc.d.ts'],
    ['src/main/app.eipc', ['--out', 'types'], 'types/A.eipc.d.ts'],
  ])('from %s fail --check, and are removed', (from, first, old) => {
    const { eipc, has } = moved(from, first);
    expect(eipc('types', '--check')).toMatchObject({
      status: 1,
      output: expect.stringContaining('A.eipc.d.ts is stale: its schema is gone'),
    });
    expect([has(old), eipc('types').status, has(old)]).toEqual([true, 0, false]);
    expect(eipc('types', '--check').status).toBe(0);
  });

  test("to another package are removed from the app's", () => {
    const { eipc, has, write, at } = app({ 'app.eipc': schema('A'), 'other/package.json': '{}' });
    eipc('types');
    write('other/app.eipc', schema('A', 'go(n: number)'));
    fs.rmSync(at('app.eipc'));
    expect(eipc('types', 'other').output).toContain('Removed A.eipc.d.ts');
    expect([has('A.eipc.d.ts'), has('other/A.eipc.d.ts')]).toEqual([false, true]);
  });

  test("stay if they are another package's", () => {
    const { eipc, has } = moved('other/app.eipc');
    expect([eipc('types').status, has('other/A.eipc.d.ts')]).toEqual([0, true]);
  });
});

describe('types that a run does not write', () => {
  const CHANGED = schema('A', 'go(n: number)');

  test('are reported once they differ, after a change of --out', () => {
    const { eipc, write } = app({ 'app.eipc': schema('A') });
    eipc('types');
    expect(eipc('types', '--out', 'gen').output).not.toContain('stale');
    expect(eipc('types', '--out', 'gen', '--check').status).toBe(0);
    write('app.eipc', CHANGED);
    expect(eipc('types', '--out', 'gen')).toMatchObject({
      status: 0,
      output: expect.stringContaining('Delete it, or run: eipc types app.eipc --out .'),
    });
    expect(eipc('types', '--out', 'gen', '--check').status).toBe(1);
    eipc('types', 'app.eipc', '--out', '.');
    expect(eipc('types', '--out', 'gen', '--check').status).toBe(0);
  });

  test('fail --check where schemas/ hides their schema, unless other schemas are named', () => {
    const { eipc, write } = app({ 'app.eipc': schema('A') });
    eipc('types');
    write('schemas/b.eipc', schema('B'));
    eipc('types');
    expect(eipc('types', '--check').status).toBe(0);
    write('app.eipc', CHANGED);
    expect(eipc('types', '--check')).toMatchObject({
      status: 1,
      output: expect.stringContaining('A.eipc.d.ts is stale'),
    });
    expect(eipc('types', 'schemas', '--check').status).toBe(0);
  });
});

describe('notes.eipc, which holds module Notes,', () => {
  const FILES = { 'notes.eipc': `${schema('Notes')} structure Note { n: number }` };
  const IMPORT = "import schema from './notes.eipc';\nexport const { source } = schema;\n";

  /** TypeScript's error codes on a disk that ignores case. */
  function errorsWithoutCase({ folder, at }) {
    const names = fs.readdirSync(folder).map(at);
    const real = (file) => names.find((each) => each.toLowerCase() === file.toLowerCase()) ?? file;
    const options = {
      strict: true,
      types: [],
      lib: ['lib.es2022.d.ts', 'lib.dom.d.ts'],
      skipLibCheck: true,
    };
    const host = Object.assign(ts.createCompilerHost(options), {
      useCaseSensitiveFileNames: () => false,
      getCanonicalFileName: (file) => file.toLowerCase(),
      fileExists: (file) => fs.existsSync(real(file)),
      readFile: (file) => ts.sys.readFile(real(file)),
    });
    const program = ts.createProgram(
      names.filter((name) => name.endsWith('.ts')).reverse(),
      options,
      host,
    );
    return ts.getPreEmitDiagnostics(program).map(({ code }) => code);
  }

  test('gives its spelling to the types once it is imported', () => {
    const made = app(FILES);
    made.eipc('types');
    made.write('main.ts', IMPORT);
    expect(errorsWithoutCase(made)).toEqual([expect.toBeOneOf([1149, 1261])]);
    made.write('page.ts', "export type { Note } from './notes.eipc';");
    expect(made.eipc('types').status).toBe(0);
    expect(fs.readdirSync(made.folder).filter((name) => name.endsWith('.d.ts'))).toEqual([
      'notes.eipc.d.ts',
    ]);
    expect(errorsWithoutCase(made)).toEqual([]);
  });

  test('keeps the name that other code uses, and says what to change', () => {
    const { eipc, has } = app({
      ...FILES,
      'main.ts': IMPORT,
      'page.ts': "export * from './Notes.eipc.js';",
    });
    expect(eipc('types').output).toContain(
      'page.ts names Notes.eipc, and the schema is imported as notes.eipc',
    );
    expect(has('Notes.eipc.d.ts')).toBe(true);
  });
});

test.each([
  ['src/+page.svelte', "<script>import { useStore } from 'eipc/svelte';</script>"],
  ['src/page.astro', "---\nimport { connect } from 'eipc/renderer';\n---"],
  ['src/page.ts', 'window.A.I.go();'],
])('a tsconfig whose base is not written yet is warned of, for %s', (name, code) => {
  const own = { extends: './.svelte-kit/tsconfig.json' };
  const { eipc, write } = app({
    'app.eipc': schema('A'),
    [name]: code,
    'tsconfig.json': JSON.stringify(own),
  });
  expect(eipc('types').output).toMatch(
    /leaves out A\.eipc\.d\.ts \(as far as.*\n +"files": \["A\.eipc\.d\.ts"\]/,
  );
  write('tsconfig.json', JSON.stringify({ ...own, files: ['A.eipc.d.ts'] }));
  expect(eipc('types').output).not.toContain('leaves out');
});
