import { spawn } from 'node:child_process';
import fs from 'node:fs';
import { expect, onTestFinished, test } from 'vitest';
import { version } from '../../package.json';
import { command, project, schema } from '../support/project.js';

test('help, version and wrong calls', () => {
  const { eipc } = project({ 'a.eipc': schema('A') });
  expect(eipc('--version')).toEqual({ status: 0, output: `${version}\n` });
  expect(eipc('types', '--help')).toEqual({
    status: 0,
    output: expect.stringContaining('eipc check [schema...]'),
  });
  const wrong = [
    [[], 'Name a command'],
    [['typse'], 'Did you mean "types"?'],
    [['types', '--strict'], 'has no option --strict'],
    [['types', '--out'], '--out needs a folder'],
    [['types', '--watch', '--check'], 'cannot be combined'],
    [['check', 'gone.eipc'], 'There is no schema at'],
    [['lsp'], 'needs --stdio'],
  ];
  for (const [args, text] of wrong)
    expect(eipc(...args)).toEqual({ status: 2, output: expect.stringContaining(text) });
  expect(project().eipc('check')).toEqual({
    status: 2,
    output: expect.stringContaining('There is no .eipc file'),
  });
});

test('check fails on errors and on a missing validator, and on warnings only when strict', () => {
  const { eipc } = project({
    'good.eipc': schema('A'),
    'bad.eipc': schema('B', 'go(a: Nope)'),
    'open.eipc': 'module C [RendererAPI] interface I {}',
    'loose.eipc': 'module D validator V = AND(is_main_frame is true)',
  });
  const calls = [
    ['good.eipc', '--strict'],
    ['bad.eipc'],
    ['open.eipc'],
    ['loose.eipc'],
    ['loose.eipc', '--strict'],
  ];
  expect(calls.map((args) => eipc('check', ...args).status)).toEqual([0, 1, 1, 0, 1]);
  expect(eipc('check').output).toMatch(
    /^Checked 4 files: 2 errors, 1 warning\.\nbad\.eipc:3:49: error: Unknown type/,
  );
  expect([eipc('types', 'open.eipc').status, eipc('types', 'bad.eipc').status]).toEqual([0, 1]);
});

test('a note is shown, and does not fail a strict check', () => {
  const { eipc } = project({
    'a.eipc': 'module A validator V = AND(href is "app://a/b" is_main_frame is true)',
  });
  expect(eipc('check', '--strict')).toEqual({
    status: 0,
    output: expect.stringMatching(/^Checked 1 file: 0 errors, 0 warnings\.\na\.eipc:1:28: note: /),
  });
});

test('types writes one file a module, the same wherever and however it is run', () => {
  const files = {
    'schemas/b.eipc': schema('A'),
    'schemas/more/a.eipc': 'module A enum E { X }',
    'schemas/c.eipc': schema('x.y'),
    'stray.eipc': '?',
  };
  const [first, second] = [project(files), project(files)];
  expect(first.eipc('types').status).toBe(0);
  second.eipc('types', second.at('schemas/more'), 'schemas/c.eipc', 'schemas/b.eipc');
  expect(fs.readdirSync(first.at('schemas')).sort()).toEqual([
    'A.eipc.d.ts',
    'b.eipc',
    'c.eipc',
    'more',
    'x.y.eipc.d.ts',
  ]);
  expect(second.read('schemas/A.eipc.d.ts')).toBe(first.read('schemas/A.eipc.d.ts'));
});

test('--check fails on missing or stale types, and writes nothing', () => {
  const { eipc, write, read, has } = project({ 'a.eipc': schema('A') });
  const check = () => eipc('types', '--out', 'my types', '--check').status;
  expect([check(), has('my types')]).toEqual([1, false]);
  eipc('types', '--out', 'my types');
  write('my types/A.eipc.d.ts', read('my types/A.eipc.d.ts').replaceAll('\n', '\r\n'));
  expect(check()).toBe(0);
  write('a.eipc', schema('A', 'stop()'));
  expect([check(), read('my types/A.eipc.d.ts').includes('stop')]).toEqual([1, false]);
});

test('a file that eipc did not write is never replaced, and its own leftovers are removed', () => {
  const { eipc, write, read, has } = project({
    'a.eipc': schema('A'),
    'b.eipc': schema('B'),
    'Mine.eipc.d.ts': 'mine',
  });
  eipc('types');
  write('a.eipc', schema('Mine'));
  expect(eipc('types', 'a.eipc')).toEqual({
    status: 1,
    output: expect.stringContaining('was not written by eipc'),
  });
  write('a.eipc', schema('Renamed'));
  eipc('types', 'a.eipc');
  expect([
    read('Mine.eipc.d.ts'),
    ...['A', 'B', 'Renamed'].map((name) => has(`${name}.eipc.d.ts`)),
  ]).toEqual(['mine', false, true, true]);
});

test("a reference's import is tried beside the schema, then as the generator reads it", () => {
  const reference = (name, from) =>
    `zod_reference ${name} { import = "${from}" type = "T" schema = "s" }\n`;
  const { eipc, read } = project({
    'schemas/a.eipc': `module A\n${reference('Near', './near')}${reference('Far', '../../../shared/far.js')}${reference('Package', '@acme/rules')}${reference('Gone', './gone')}`,
    'schemas/near/index.mts': '',
    'src/shared/far.ts': '',
  });
  expect(eipc('types', '--out', 'src/ipc')).toEqual({
    status: 0,
    output: expect.stringContaining('warning: There is no file at schemas/gone or'),
  });
  expect(read('src/ipc/A.eipc.d.ts').match(/(?<=^export type \w+ = ).*/gm)).toEqual([
    'import("../../schemas/near/index.mjs").T;',
    'import("../shared/far.js").T;',
    'import("@acme/rules").T;',
    'unknown;',
  ]);
});

test('--watch survives errors, atomic saves, and added and removed files', async () => {
  const { folder, at, write, read, has } = project({ 'schemas/a.eipc': 'module' });
  const child = spawn(process.execPath, [command, 'types', '--watch'], { cwd: folder });
  onTestFinished(() => void child.kill());
  let errors = '';
  child.stderr.on('data', (chunk) => (errors += chunk));
  const eventually = (read) => expect.poll(read, { timeout: 30_000 });
  await eventually(() => errors).toContain('a.eipc:1:7: error');
  for (const member of ['first()', 'second()']) {
    write('save.tmp', schema('A', member));
    fs.renameSync(at('save.tmp'), at('schemas/a.eipc'));
    await eventually(() => read('schemas/A.eipc.d.ts')).toContain(member);
  }
  write('schemas/new/b.eipc', 'module A enum Added { X }');
  write('schemas/c.eipc', schema('C'));
  await eventually(
    () => read('schemas/A.eipc.d.ts').includes('Added') && has('schemas/C.eipc.d.ts'),
  ).toBe(true);
  fs.rmSync(at('schemas/new'), { recursive: true });
  fs.rmSync(at('schemas/c.eipc'));
  await eventually(
    () => read('schemas/A.eipc.d.ts').includes('Added') || has('schemas/C.eipc.d.ts'),
  ).toBe(false);
  fs.rmSync(at('schemas'), { recursive: true });
  await eventually(() => errors).toContain('There is no .eipc file');
  write('schemas/a.eipc', schema('A'));
  await eventually(() => has('schemas/A.eipc.d.ts')).toBe(true);
  expect(errors).not.toContain('\x1b');
});

test('modules that differ only in case are reported on any disk', () => {
  const { eipc } = project({ 'a.eipc': schema('Shop'), 'b.eipc': schema('shop') });
  expect(eipc('types').output).toContain('shop.eipc.d.ts and Shop.eipc.d.ts differ only in case');
});
