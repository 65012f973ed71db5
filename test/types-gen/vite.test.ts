import fs from 'node:fs';
import path from 'node:path';
import { build, createLogger, createServer } from 'vite';
import { expect, onTestFinished, test, vi } from 'vitest';
import eipc from '../../types-gen/vite/index.js';
import { project, root, schema } from '../support/project.js';

const MAIN = "import schema from './app.eipc';\nexport default schema;";
const eventually = (read) => expect.poll(read, { timeout: 30_000 });

function viteProject(files, options, settings = {}) {
  const made = project({ 'package.json': '{}', 'main.js': MAIN, ...files });
  const logged = [];
  const keep = (message) => void logged.push(message);
  const config = (more = {}) => ({
    root: made.folder,
    configFile: false,
    logLevel: 'warn',
    customLogger: { ...createLogger('silent'), warn: keep, error: keep },
    plugins: [eipc(options)],
    build: {
      lib: { entry: 'main.js', formats: ['es'], fileName: 'main' },
      rolldownOptions: { cwd: made.folder },
      ...more,
    },
    ...settings,
  });
  return {
    ...made,
    logged,
    /** Gives the bundle's default export. */
    async bundle(more = {}) {
      await build(config(more));
      const url = `data:text/javascript,${encodeURIComponent(made.read('dist/main.mjs'))}`;
      return (await import(/* @vite-ignore */ url)).default;
    },
    async watch() {
      const watcher = await build(config({ watch: {} }));
      onTestFinished(() => watcher.close());
      const ends = [];
      watcher.on('event', ({ code }) => /^(BUNDLE_END|ERROR)$/.test(code) && ends.push(code));
      return ends;
    },
    async serve() {
      const server = await createServer({ ...config(), server: { host: '127.0.0.1', port: 0 } });
      onTestFinished(() => server.close());
      await server.listen();
      return server;
    },
  };
}

test('an import gives the text and a name with no path of this machine, and ?raw the text', async () => {
  const source = `${schema('A')} // \`\${x}\` </script> "é" import.meta.env.MODE`;
  const { bundle, read, folder } = viteProject({
    'main.js':
      "import a from './src/app.eipc';\nimport b from './src/app.eipc?raw';\nexport default [a, b];",
    'src/app.eipc': source,
  });
  expect(await bundle()).toEqual([{ source, filename: 'src/app.eipc' }, source]);
  expect(read('dist/main.mjs')).not.toContain(path.basename(folder));
});

test('a schema in UTF-16 is read as the command reads it', async () => {
  const { bundle } = viteProject({ 'app.eipc': Buffer.from(`\ufeff${schema('A')}`, 'utf16le') });
  expect((await bundle()).source).toBe(schema('A'));
});

const importing = (file) => ({ 'main.js': `export { default } from './${file}';` });
const PARTS = [schema('A', 'go(kind: Kind)'), 'module A enum Kind { X }'];

test.each([
  ['beside package.json', { 'app.eipc': schema('A') }, {}, []],
  ['read by path', { 'main.js': 'export default 1;', 'schemas/a.eipc': schema('A') }, {}, []],
  ['as text', { ...importing('src/a.eipc?raw'), 'src/a.eipc': schema('A') }, {}, ['src']],
  ['with out', { 'app.eipc': schema('A') }, { out: 'src/ipc' }, ['--out', 'src/ipc']],
  [
    'spread over schemas/',
    { ...importing('schemas/x/a.eipc'), 'schemas/x/a.eipc': PARTS[0], 'schemas/b.eipc': PARTS[1] },
    {},
    [],
  ],
  [
    'spread over the sources, with a copy',
    {
      ...importing('src/x/a.eipc'),
      'src/x/a.eipc': PARTS[0],
      'src/y/b.eipc': PARTS[1],
      'test/copy.eipc': PARTS[0],
    },
    {},
    ['src'],
  ],
  [
    'named by the option',
    { ...importing('ipc/a.eipc'), 'ipc/a.eipc': schema('A'), 'other/b.eipc': PARTS[1] },
    { schemas: 'ipc' },
    ['ipc'],
  ],
])('the types of a schema %s are those of the command', async (_, files, options, args) => {
  const [built, typed] = [viteProject(files, options), viteProject(files)];
  await built.bundle();
  const [, file] = /^Wrote (.*)\n$/.exec(typed.eipc('types', ...args).output);
  const others = built.logged.filter((line) => !line.includes('nothing imports it'));
  expect([built.read(file), others]).toEqual([typed.read(file), []]);
});

test("paths start at the package, wherever Vite's root is", async () => {
  const { at, has, folder } = project({
    'package.json': '{}',
    'app.eipc': schema('A'),
    'src/page/index.html': '',
  });
  const plugins = [eipc({ out: 'types' })];
  await build({ root: at('src/page'), configFile: false, logLevel: 'silent', plugins });
  expect(has('types/A.eipc.d.ts'), folder).toBe(true);
});

test("an installed package's schema is imported, and nothing is written there", async () => {
  const { bundle, at } = viteProject({
    'main.js': "export { default } from 'kit/kit.eipc';",
    'node_modules/kit/package.json': '{}',
    'node_modules/kit/kit.eipc': schema('Kit'),
  });
  expect((await bundle()).filename).toBe('kit.eipc');
  expect(fs.readdirSync(at('node_modules/kit'))).toEqual(['kit.eipc', 'package.json']);
});

test.each([
  ['imported', { 'app.eipc': schema('A', 'go(a: strng)') }],
  [
    'imported as text',
    { ...importing('src/app.eipc?raw'), 'src/app.eipc': schema('A', 'go(a: strng)') },
  ],
  ['read by path', { 'main.js': '', 'app.eipc': schema('A', 'go(a: strng)') }],
])('an error in a schema that is %s fails the build', async (_, files) => {
  const { bundle, has } = viteProject(files);
  await expect(bundle()).rejects.toThrow(/app\.eipc:3:49: error: .*Did you mean "string"\?/);
  expect(has('A.eipc.d.ts')).toBe(false);
});

test('a neighbour with a broken first line gives an error, not partial types', async () => {
  const { bundle, has } = viteProject({
    ...importing('src/a.eipc'),
    'src/a.eipc': schema('A'),
    'src/b.eipc': 'modul A enum Kind { X }',
  });
  await expect(bundle()).rejects.toThrow('b.eipc:1:1: error');
  expect(has('src/A.eipc.d.ts')).toBe(false);
});

test('types that cannot be written cost a warning, not the build or a file', async () => {
  const foreign = viteProject({ 'app.eipc': schema('A'), 'A.eipc.d.ts': 'mine' });
  await foreign.bundle();
  expect(foreign.logged).toEqual([expect.stringContaining('was not written by eipc')]);
  expect(foreign.read('A.eipc.d.ts')).toBe('mine');
  const blocked = viteProject({ 'app.eipc': schema('A'), types: '' }, { out: 'types/ipc' });
  await blocked.bundle();
  expect(blocked.logged).toEqual([expect.stringContaining('Could not write')]);
});

test('a tsconfig that leaves out the types gets one warning, even where Forge silences Vite', async () => {
  const files = {
    'app.eipc': schema('A'),
    'tsconfig.json': '{ "include": ["src"] }',
    'src/page.ts': "import { connect } from 'eipc/renderer';",
  };
  const warning = '[eipc] tsconfig.json leaves out A.eipc.d.ts';
  const plain = viteProject(files);
  await plain.bundle();
  expect(plain.logged).toEqual([expect.stringContaining(warning)]);

  const warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
  const plugins = [{ name: '@electron-forge/plugin-vite:build-done' }, eipc()];
  await viteProject(files, {}, { logLevel: 'silent', plugins }).bundle();
  expect(warn.mock.calls).toEqual([[expect.stringContaining(warning)]]);
});

test('a watching build follows each file of the module, through errors', async () => {
  const { watch, write, read, has, logged } = viteProject({
    ...importing('src/a.eipc'),
    'src/a.eipc': schema('A', 'go(kind: Knd)'),
    'src/b.eipc': PARTS[1],
  });
  const ends = await watch();
  await eventually(() => ends).toContain('ERROR');
  expect(logged.join()).toMatch(/a\.eipc:3:52: error: .*Did you mean "Kind"\?/);

  write('src/a.eipc', PARTS[0]);
  await eventually(() => ends.at(-1)).toBe('BUNDLE_END');
  expect(read('dist/main.mjs')).toContain('go(kind: Kind)');

  write('src/b.eipc', 'module A enum Kind { Added }');
  await eventually(() => read('src/A.eipc.d.ts')).toContain('Added');

  write('src/b.eipc', 'module A enum Kind {');
  await eventually(() => logged.join()).toMatch(/b\.eipc:1:\d+: error/);
  await eventually(() => ends.at(-1)).toBe('ERROR');
  expect([has('src/A.eipc.d.ts'), read('src/A.eipc.d.ts').includes('Added')]).toEqual([true, true]);
});

test('a dev server serves the schema, shows its errors and recovers', async () => {
  const { serve, write, read, logged } = viteProject({
    ...importing('src/a.eipc'),
    'src/a.eipc': PARTS[0],
    'src/b.eipc': PARTS[1],
  });
  const { resolvedUrls } = await serve();
  const get = async (url) => (await fetch(resolvedUrls.local[0] + url)).text();
  expect(await get('main.js')).toContain('/src/a.eipc?import');
  expect(await get('src/a.eipc?import')).toContain('"filename":"src/a.eipc"');

  // The server's watcher misses a change before it is ready, or within 50 ms of the last one.
  const afterSaving = (text, look) =>
    eventually(() => {
      write('src/b.eipc', text);
      return look();
    });

  await afterSaving('module A enum Kinds { X }', () => logged.join()).toContain(
    'a.eipc:3:52: error: Unknown type',
  );
  await eventually(() => get('src/a.eipc?import')).toContain('Unknown type');

  await afterSaving('module A enum Kind { Mended }', () => read('src/A.eipc.d.ts')).toContain(
    'Mended',
  );
  await eventually(() => get('src/a.eipc?import')).toMatch(/^export default/);
});

test('a dev server gives out no schema from beyond the folders that it may serve', async () => {
  const outside = project({ 'secret.eipc': schema('Secret') });
  const { resolvedUrls } = await viteProject({ 'app.eipc': schema('A') }).serve();
  const response = await fetch(`${resolvedUrls.local[0]}@fs/${outside.at('secret.eipc')}?import`);
  expect(await response.text()).not.toContain('module Secret');
  expect(outside.has('Secret.eipc.d.ts')).toBe(false);
});

test('wrong options are named', () => {
  expect(() => eipc({ outt: 'a' })).toThrow('has no option "outt". Did you mean "out"?');
  expect(() => eipc('src')).toThrow('takes an object');
  expect(() => eipc({ out: true })).toThrow('"out" of eipc() takes the path of a folder');
  expect(() => eipc({ schemas: [1] })).toThrow('"schemas" of eipc() takes a path');
  const { bundle } = viteProject({ 'app.eipc': schema('A') }, { schemas: 'gone' });
  return expect(bundle()).rejects.toThrow('There is no schema at');
});

test.each([
  ['vitest.config.mjs', "import eipc from 'eipc/vite';\nexport default { plugins: [eipc()] };"],
  ['vitest.config.mts', "import { eipc } from 'eipc/vite';\nexport default { plugins: [eipc()] };"],
  ['vitest.config.ts', "import eipc from 'eipc/vite';\nexport default { plugins: [eipc()] };"],
  ['vitest.config.cjs', "module.exports = { plugins: [require('eipc/vite')()] };"],
  ['vitest.config.js', "module.exports = { plugins: [require('eipc/vite').eipc()] };"],
])('the built plugin works in Vitest, from %s', (name, config) => {
  const { install, node, has } = project({
    'package.json': '{}',
    [name]: config,
    'src/app.eipc': schema('A'),
    'a.test.js': `import { expect, test } from 'vitest';
      import 'eipc/testing';
      import { registerSchema } from 'eipc/main';
      import schema from './src/app.eipc';
      test('loads', () => expect(registerSchema(schema)).toHaveProperty('I'));`,
  });
  install();
  const { status, output } = node(path.join(root, 'node_modules/vitest/vitest.mjs'), 'run');
  expect([status, has('src/A.eipc.d.ts')], output).toEqual([0, true]);
});

test.each([
  [
    'a config',
    {
      'vite.config.ts':
        "import eipc from 'eipc/vite';\nimport { defineConfig } from 'vite';\nexport default defineConfig({ plugins: [eipc({ out: 'a' })] });",
    },
    { skipLibCheck: true },
  ],
  ['a reference', { 'env.d.ts': '/// <reference types="eipc/vite" />' }, { skipLibCheck: true }],
  [
    'both formats',
    { 'a.mts': "import 'eipc/vite';", 'b.cts': "import 'eipc/vite';" },
    { module: 'nodenext', types: [] },
  ],
])('the import is typed through %s', (_, files, options) => {
  const { tsc } = project({
    ...files,
    'main.ts': `import schema from './app.eipc';
      export const { source, filename }: { source: string; filename: string } = schema;
      // @ts-expect-error
      schema.nope;`,
  });
  expect(tsc(options)).toBe('');
});

test('one plugin serves a watching build, a build within it and a dev server at once', async () => {
  const shared = eipc();
  const inner = {
    name: 'inner',
    async buildEnd() {
      const lib = { entry: 'worker.js', formats: ['es'] };
      const quiet = { root: folder, configFile: false, logLevel: 'silent' };
      await build({ ...quiet, plugins: [shared], build: { lib, write: false } });
    },
  };
  const { folder, watch, serve, write, read } = viteProject(
    { ...importing('src/a.eipc'), 'src/a.eipc': schema('A'), 'worker.js': '' },
    {},
    { plugins: [shared, { ...inner, apply: 'build' }] },
  );
  const ends = await watch();
  await eventually(() => ends).toEqual(['BUNDLE_END']);
  await serve();
  write('src/a.eipc', schema('A', 'go(a: Nope)'));
  await eventually(() => ends.at(-1)).toBe('ERROR');
  write('src/a.eipc', schema('A', 'mended()'));
  await eventually(() => read('dist/main.mjs')).toContain('mended()');
});

test('under a host that takes any end for a success, a watching build waits for the schema to be mended', async () => {
  const closeBundle = vi.fn();
  const { watch, write, read, logged } = viteProject(
    { 'app.eipc': schema('A', 'go(a: Nope)') },
    undefined,
    {
      plugins: [eipc(), { name: 'vite:electron-watcher', closeBundle }],
    },
  );
  const ends = await watch();
  await eventually(() => logged.join()).toContain('Unknown type "Nope"');
  expect([ends, closeBundle.mock.calls]).toEqual([[], []]);
  write('dist/kept.js', 'in use');
  write('app.eipc', schema('A', 'mended()'));
  await eventually(() => ends).toContain('BUNDLE_END');
  expect(read('dist/kept.js')).toBe('in use');
  expect(read('dist/main.mjs')).toMatch(/mended\(\)[^]*isWatched/);
});

test("a file of an imported schema's module that nothing imports is named", async () => {
  const { bundle, logged } = viteProject({
    'app.eipc': schema('A'),
    'more.eipc': 'module A enum E { X }',
  });
  await bundle();
  expect(logged).toEqual([
    expect.stringContaining(
      'more.eipc is part of the same module as app.eipc, but nothing imports it',
    ),
  ]);
});

test.each([
  ['a pattern', [/^@acme\/contract(\/|$)/, 'node:os']],
  ['a function', (id) => /^(@acme|node:)/.test(id)],
])("a package's schema is inlined although %s leaves that package out", async (_, external) => {
  const { bundle, read, folder } = viteProject({
    'main.js': "export { default } from '@acme/contract/app.eipc';\nexport * from 'node:os';",
    'node_modules/@acme/contract/package.json': '{}',
    'node_modules/@acme/contract/app.eipc': schema('A'),
  });
  expect(await bundle({ rolldownOptions: { cwd: folder, external } })).toMatchObject({
    source: schema('A'),
  });
  expect(read('dist/main.mjs')).toContain('node:os');
});
