// The command on a simulated Windows: Node's own path.win32, over drives that ignore case.
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { types } from '../../types-gen/cli/types.js';

const disk = vi.hoisted(() => ({ folder: '' }));

vi.mock('node:path', async (original) => ({ default: (await original()).win32 }));

vi.mock('node:fs', async (original) => {
  const real = (await original()).default;
  const { win32, join } = await vi.importActual('node:path');
  const spell = (file) =>
    win32
      .resolve(file)
      .replace(':', '')
      .split('\\')
      .filter(Boolean)
      .reduce((parts, part) => {
        const parent = join(disk.folder, ...parts);
        const isFolder = real.statSync(parent, { throwIfNoEntry: false })?.isDirectory();
        const names = isFolder ? real.readdirSync(parent) : [];
        return [...parts, names.find((name) => name.toLowerCase() === part.toLowerCase()) ?? part];
      }, []);
  const onDisk = (file) => join(disk.folder, ...spell(file));
  const mapped =
    'existsSync lstatSync mkdirSync readdirSync readFileSync rmSync statSync writeFileSync'
      .split(' ')
      .map((name) => [name, (file, ...rest) => real[name](onDisk(file), ...rest)]);
  const fs = {
    ...Object.fromEntries(mapped),
    renameSync: (from, to) => real.renameSync(onDisk(from), onDisk(to)),
    realpathSync: { native: (file) => (real.statSync(onDisk(file)), win32.resolve(file)) },
  };
  return { ...fs, default: fs };
});

vi.mock('../../lib/node/runtime.js', async (original) => {
  const [fs, path] = [(await import('node:fs')).default, (await import('node:path')).default];
  const { node } = await original();
  return { requireNode: () => ({ ...node, fs, path }) };
});

const real = await vi.importActual('node:fs');
const { default: fs } = await import('node:fs');
const { tmpdir } = await import('node:os');
let printed;

beforeEach(() => {
  disk.folder = real.mkdtempSync(`${tmpdir()}/eipc drives `);
  vi.spyOn(process, 'cwd').mockReturnValue('C:\\app');
  fs.mkdirSync('C:\\app', { recursive: true });
  printed = [];
  for (const method of ['log', 'error'])
    vi.spyOn(console, method).mockImplementation((line) => printed.push(line));
});

afterEach(() => real.rmSync(disk.folder, { recursive: true }));

const run = (named = [], options = {}) =>
  types(named, { out: undefined, check: false, ...options });
const typesIn = (folder) => fs.readdirSync(folder).filter((name) => name.endsWith('.d.ts'));

test.each(['myapp.eipc', 'MyApp.eipc'])(
  'a module renamed only in case, in %s, keeps its types under the new name',
  (file) => {
    fs.writeFileSync('myapp.eipc', 'module Myapp');
    run();
    fs.rmSync('myapp.eipc');
    fs.writeFileSync(file, 'module MyApp');
    expect([run([], { check: true }), typesIn('.')]).toEqual([1, ['Myapp.eipc.d.ts']]);
    expect(printed.join()).not.toContain('differ only in case');
    expect([run(), typesIn('.'), run([], { check: true })]).toEqual([0, ['MyApp.eipc.d.ts'], 0]);
    expect(fs.readFileSync('MyApp.eipc.d.ts', 'utf8')).toContain('MyApp: Module');
  },
);

test.each([[[]], [['b.eipc']]])(
  'modules that differ only in case do not share a file: %j',
  (named) => {
    fs.writeFileSync('a.eipc', 'module Shop');
    fs.writeFileSync('b.eipc', 'module shop');
    run(['a.eipc']);
    expect([run(named), typesIn('.')]).toEqual([1, ['Shop.eipc.d.ts']]);
    expect(printed.at(-1)).toContain('shop.eipc.d.ts and Shop.eipc.d.ts differ only in case');
    expect(fs.readFileSync('Shop.eipc.d.ts', 'utf8')).toContain('Shop: Module');
  },
);

test('--out on another drive gives absolute paths, and is checked and cleared as any other', () => {
  const out = 'D:\\types';
  const reference = 'zod_reference R { import = "./rules" type = "T" schema = "s" }';
  fs.writeFileSync('a.eipc', `module A ${reference}`);
  fs.writeFileSync('rules.ts', '');
  expect([run([], { out }), run([], { out, check: true })]).toEqual([0, 0]);
  const text = fs.readFileSync('D:\\types\\A.eipc.d.ts', 'utf8');
  expect(text).toContain('// Schema: "C:/app/a.eipc"');
  expect(text).toContain('import("C:/app/rules.js")');

  fs.writeFileSync('a.eipc', 'module B');
  expect([run([], { out, check: true }), run([], { out })]).toEqual([1, 0]);
  expect(typesIn(out)).toEqual(['B.eipc.d.ts']);
});
