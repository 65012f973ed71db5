import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { command, root } from '../../support/project.js';
import { app, ELECTRON_VITE, FORGE_VITE, FORGE_WEBPACK, packageJson, PLAIN } from './apps.js';

function isWithin(part, whole) {
  let at = 0;
  for (const character of whole) if (character === part[at]) at++;
  return at === part.length;
}

function installPrettier({ at }) {
  fs.mkdirSync(at('node_modules'));
  fs.symlinkSync(path.join(root, 'node_modules/prettier'), at('node_modules/prettier'), 'junction');
}

describe.each(Object.entries({ ELECTRON_VITE, FORGE_VITE, FORGE_WEBPACK, PLAIN }))(
  '%s',
  (_, files) => {
    test('a dry run changes nothing, a run only adds and lists it, and a second run does nothing', () => {
      const { eipc, snapshot } = app(files);
      const before = snapshot();
      const dry = eipc('init', '--dry-run');
      expect(snapshot()).toEqual(before);

      const { status, output } = eipc('init');
      expect(status).toBe(0);
      expect(output).not.toContain('Left for you');
      const after = snapshot();
      for (const [name, text] of Object.entries(before))
        expect(isWithin(text, after[name]), name).toBe(true);
      const changed = Object.keys(after)
        .filter((name) => after[name] !== before[name])
        .sort();
      const listed = (text, pattern) => [...text.matchAll(pattern)].map(([, name]) => name).sort();
      expect(listed(output, /^(?:Created|Edited|Wrote) ([^:\n]+)/gm)).toEqual(changed);
      expect(listed(dry.output, /^Would (?:create|edit|write the types to) ([^:\n]+)/gm)).toEqual(
        changed,
      );
      expect(dry.output).toContain('  + module MyApp\n');

      expect(eipc('init').output).toContain('There is nothing to change.');
      expect(snapshot()).toEqual(after);
      expect(eipc('check', '--strict').status).toBe(0);
    });
  },
);

test('the example does not come back once the user has replaced it', () => {
  const { eipc, snapshot, write, read, at } = app(ELECTRON_VITE);
  eipc('init');
  write('app.eipc', read('app.eipc').replace('Greeter', 'Files'));
  fs.renameSync(at('src/main/ipc.ts'), at('src/main/routes.ts'));
  write('src/main/index.ts', "import '@main/routes';\n");
  fs.rmSync(at('src/renderer/greet.ts'));
  write('src/renderer/page.ts', '');
  eipc('types');
  const before = snapshot();
  expect(eipc('init').output).toContain('There is nothing to change.');
  expect(snapshot()).toEqual(before);
});

test("a schema of the user's own is wired up, and its types stay where they are", () => {
  const { eipc, read, has } = app({ ...ELECTRON_VITE, 'ipc/shop.eipc': 'module Shop\n' });
  eipc('types', 'ipc', '--out', 'typings');
  expect(eipc('init').output).toContain('typings/Shop.eipc.d.ts is up to date');
  expect(read('src/main/ipc.ts')).toMatch(
    /from '..\/..\/ipc\/shop.eipc';\n\nregisterSchema\(schema\);\n$/,
  );
  expect(['app.eipc', 'ipc/Shop.eipc.d.ts', 'src/renderer/greet.ts'].filter(has)).toEqual([]);
});

test('a module in several files is registered whole, and each module by itself', () => {
  const schemas = {
    'schemas/a.eipc': 'module Shop\n',
    'schemas/b.eipc': 'module Shop\n',
    'schemas/c.eipc': 'module Till\n',
  };
  const [bundled, plain] = [app({ ...ELECTRON_VITE, ...schemas }), app({ ...PLAIN, ...schemas })];
  for (const { eipc } of [bundled, plain]) eipc('init');
  expect(bundled.read('src/main/ipc.ts')).toContain(
    'registerSchema([schema, schema2]);\nregisterSchema(schema3);',
  );
  expect(plain.read('ipc.js')).toContain(
    "registerSchema(['schemas/a.eipc', 'schemas/b.eipc']);\nregisterSchema('schemas/c.eipc');",
  );
});

test.each([
  ['src/main/ipc.ts', 'ipc-2'],
  ['src/main/IPC.js', 'ipc-2'],
  ['src/main/ipc/index.ts', 'ipc-2'],
  ['src/main/ipc-helpers.ts', 'ipc'],
])("beside the user's %s, main's script is %s.ts", (file, name) => {
  const { eipc, read } = app({ ...ELECTRON_VITE, [file]: '// mine\n' });
  eipc('init');
  expect(read(file)).toBe('// mine\n');
  expect(read('src/main/index.ts')).toContain(`import './${name}';`);
  expect(read(`src/main/${name}.ts`)).toContain('registerSchema');
});

test('a file that does not parse is left alone, and the line is asked for until it is there', () => {
  const broken = 'export default {{';
  const files = ['electron.vite.config.ts', 'src/main/index.ts', 'src/preload/index.ts'];
  const { eipc, read, write } = app({
    ...ELECTRON_VITE,
    ...Object.fromEntries(files.map((file) => [file, broken])),
  });
  for (const { status, output } of [eipc('init'), eipc('init')]) {
    expect(status).toBe(0);
    for (const line of ["import './ipc';", "import 'eipc/preload';", 'main: { plugins: [eipc()] }'])
      expect(output).toContain(line);
    expect(files.map(read)).toEqual(files.map(() => broken));
  }
  for (const file of files) write(file, ELECTRON_VITE[file]);
  expect(eipc('init').output).not.toContain('Left for you');
  expect(read('src/main/index.ts')).toContain("import './ipc';");
});

test('a layout that it does not know gets a schema, types and every line, and no edit', () => {
  const { eipc, snapshot } = app({
    'package.json': packageJson({ main: 'dist/main.js' }, { esbuild: '*' }),
    'dist/main.js': "require('electron');\n",
  });
  const before = snapshot();
  const { output } = eipc('init');
  for (const line of [
    "registerSchema('app.eipc')",
    'preloadPath',
    "connect('MyApp')",
    'Ship app.eipc',
  ])
    expect(output).toContain(line);
  expect(snapshot()).toEqual({
    ...before,
    'app.eipc': expect.any(String),
    'MyApp.eipc.d.ts': expect.any(String),
  });
});

test.each([
  [{}, [], 'There is no package.json here'],
  [{ 'package.json': '{ "name": ' }, [], 'package.json is not valid JSON'],
  [{ 'package.json': '{}', 'index.js': 'serve();' }, [], 'does not use Electron'],
  [{ 'package.json': packageJson({ workspaces: ['apps/*'] }) }, [], 'root of a workspace'],
  [PLAIN, ['elsewhere'], 'takes no path'],
  [PLAIN, ['--dryrun'], '--dry-run'],
])('a wrong call changes nothing: %#', (files, args, message) => {
  const { eipc, snapshot } = app(files);
  const before = snapshot();
  expect(eipc('init', ...args)).toEqual({ status: 2, output: expect.stringContaining(message) });
  expect(snapshot()).toEqual(before);
});

test('if one file cannot be written, none is', () => {
  const { eipc, snapshot, at } = app(PLAIN);
  fs.mkdirSync(at('app.eipc'));
  const before = snapshot();
  expect(eipc('init')).toEqual({
    status: 1,
    output: expect.stringContaining('Cannot write app.eipc'),
  });
  expect(snapshot()).toEqual(before);
});

test('a rename that fails midway takes back what was written, so a second run can finish', () => {
  const fail = `const fs = require('node:fs'), { renameSync } = fs;
    fs.renameSync = (from, to) => {
      if (to.endsWith('page.ts')) throw Object.assign(new Error(), { code: 'EBUSY' });
      renameSync(from, to);
    };`;
  const { eipc, node, snapshot } = app({ ...ELECTRON_VITE, 'fail.cjs': fail });
  const before = snapshot();
  expect(node('--require', './fail.cjs', command, 'init').output).toContain(
    'page.ts (EBUSY), so nothing',
  );
  expect(snapshot()).toEqual(before);
  expect(eipc('init').output).toContain('Created src/renderer/greet.ts');
});

test("an edit keeps a file's encoding, mode and link", () => {
  const latin = Buffer.from('<body>Gr\xfc\xdfe</body>', 'latin1');
  const { eipc, snapshot, at, read } = app({
    ...PLAIN,
    'page.html': latin,
    'main.js': undefined,
    'real.js': PLAIN['main.js'],
  });
  fs.symlinkSync('real.js', at('main.js'));
  fs.chmodSync(at('real.js'), 0o750);
  eipc('init');
  expect(snapshot()['page.html']).toBe(
    '<body>Gr\xfc\xdfe<script src="./greet.js"></script></body>',
  );
  expect(read('real.js')).toContain("require('./ipc.js');");
  expect(fs.statSync(at('real.js')).mode & 0o777).toBe(0o750);
});

test('a UTF-16 page, and an entry outside the project, are left alone', () => {
  const wide = app({ ...PLAIN, 'page.html': Buffer.from('\ufeff<body></body>', 'utf16le') });
  const before = wide.snapshot()['page.html'];
  expect(wide.eipc('init').output).toContain("window.MyApp.Greeter.greet('world')");
  expect(wide.snapshot()['page.html']).toBe(before);

  const main = path.join('..', path.basename(wide.folder), 'main.js');
  const text = wide.read('main.js');
  expect(app({ 'package.json': packageJson({ main }) }).eipc('init').output).toContain(
    "Main's entry was not found",
  );
  expect(wide.read('main.js')).toBe(text);
});

test("new code has main's style, and the project's Prettier formats only what it had formatted", () => {
  const tabs = app({
    ...ELECTRON_VITE,
    'src/main/index.ts': 'import "electron"\r\nif (1) {\r\n\tgo()\r\n}\r\n',
  });
  installPrettier(tabs);
  tabs.eipc('init');
  expect(tabs.read('src/main/ipc.ts')).toContain('"../../app.eipc"\r\n');
  expect(tabs.read('src/main/ipc.ts')).toContain('({\r\n\tgreet:');

  const untidy = "import  'electron';\n";
  const { eipc, read, at } = app({
    ...ELECTRON_VITE,
    '.prettierrc': '{ "singleQuote": true, "printWidth": 60, "arrowParens": "avoid" }',
    'src/main/index.ts': untidy,
  });
  installPrettier({ at });
  eipc('init');
  expect(read('src/main/ipc.ts')).toContain('greet: name =>');
  expect(read('electron.vite.config.ts')).toContain('export default {\n  main:');
  expect(read('src/main/index.ts')).toBe(`${untidy}import './ipc';\n`);
});

test.each([
  [{ 'package.json': packageJson({ main: 'main.js', dependencies: {} }) }, 'Install eipc'],
  [
    { 'package.json': packageJson({ main: 'main.js', dependencies: {} }, { eipc: '*' }) },
    'Move eipc',
  ],
  [{ 'biome.json': '{}' }, '!**/*.eipc.d.ts'],
  [{ ...ELECTRON_VITE, 'src/main/index.ts': 'new BrowserWindow({});' }, 'No window has a preload'],
  [
    { 'electron-builder.yml': 'files:\n  - main.js\n' },
    /"files" takes in:\n +app.eipc\n +ipc.js\n +greet.js/,
  ],
  [{ 'main.js': "win.loadURL('app://shop/start');" }, /keeps out.*\n +origin is "app:\/\/shop"/],
])('what only the user can settle is named: %#', (files, advice) => {
  expect(app({ ...PLAIN, ...files }).eipc('init').output).toMatch(advice);
});

test("a file's name stays text in the report and in code", () => {
  const { eipc, read } = app({ ...PLAIN, "it's\x1b[2J.eipc": 'module Shop\n' });
  expect(eipc('init', '--dry-run').output).not.toContain('\x1b');
  eipc('init');
  expect(read('ipc.js')).toContain("registerSchema('it\\u0027s\\u001b[2J.eipc');");
});

test('a schema with errors is reported, and nothing is changed', () => {
  const { eipc, snapshot } = app({ ...PLAIN, 'shop.eipc': 'module Shop\nstructure {' });
  const before = snapshot();
  expect(eipc('init')).toEqual({ status: 1, output: expect.stringContaining('shop.eipc:2:') });
  expect(snapshot()).toEqual(before);
});
