import { spawn } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { expect } from '@playwright/test';
import { electronFlags } from '../setup/electron.js';
import { isRoot, projectRoot } from '../setup/shell.js';
import { bin, execute, node, stopGroup, succeed } from './support/commands.js';
import { install, locked, newFolder, shared, test as base, writeJson } from './support/projects.js';
import { createApp, electronPath } from './support/shop-app.js';

const ADDED = '[RendererAPI] [Validator=OwnPage] interface Added { go(text: string) }\n';
const BROKEN = ADDED.replace('string', 'strng');
const ERROR = /app\.eipc:\d+:\d+: error: Unknown type "strng"\. Did you mean "string"\?/;
const CONFIG = ['--config', 'dev.vite.config.mjs', '--ignoreConfigWarning'];

const eventually = (read) => expect.poll(read, { timeout: 60_000 });

const workspaceWith = (...packages) =>
  shared(async ({ scratch, tarball }, use) =>
    use(await install(scratch, [tarball, locked('electron'), ...packages])),
  );

const test = base.extend({
  vite8: workspaceWith('electron-vite@6.0.0', 'vite@8.4.5'),
  vite7: workspaceWith('electron-vite@5.0.0', 'vite@7.3.8'),
  vite5: shared(async ({ scratch, tarball }, use) => {
    const folder = newFolder(scratch, 'forge');
    // Forge takes this package from git, where the others come from npm.
    writeJson(folder, 'package.json', { overrides: { '@electron/node-gyp': '10.2.0-electron.1' } });
    const tools = [
      '@electron-forge/plugin-vite@7.11.2',
      'vite@5.4.21',
      'ts-4.5@npm:typescript@4.5.5',
    ];
    await succeed(folder, ['npm', 'install', '--no-audit', tarball, ...tools], {
      timeout: 600_000,
    });
    await use(folder);
  }),
  /** Starts a command that stays up. Gives a reader of what it has printed. */
  launch: async ({ scratch }, use) => {
    const children = [];
    await use((cwd, [command, ...args], env = {}) => {
      const flags = [...electronFlags, `--user-data-dir=${newFolder(scratch, 'profile')}`];
      const electron = { ELECTRON_EXEC_PATH: electronPath() };
      const child = spawn(command, [...args, '--', ...flags], {
        cwd,
        detached: true,
        env: { ...process.env, FORCE_COLOR: undefined, NO_COLOR: '1', ...electron, ...env },
      });
      children.push(child);
      let printed = '';
      for (const stream of [child.stdout, child.stderr]) stream.on('data', (t) => (printed += t));
      return () => printed;
    });
    for (const { pid } of children) stopGroup(pid);
  },
});

function shopIn(workspace) {
  const app = createApp(workspace, { main: 'out/main/index.js', devDependencies: { eipc: '*' } });
  // It is another version of the same module.
  fs.rmSync(path.join(app, 'unguarded.eipc'));
  const read = (name) => fs.readFileSync(path.join(app, name), 'utf8');
  const original = read('app.eipc');
  const append = (text) => fs.writeFileSync(path.join(app, 'app.eipc'), original + text);
  return { app, read, append };
}

const electronVite = (workspace, ...words) =>
  node(
    path.join(workspace, 'node_modules/electron-vite/bin/electron-vite.js'),
    ...words,
    ...CONFIG,
  );

const VITES = {
  'electron-vite 6': test.extend({ workspace: ({ vite8 }, use) => use(vite8) }),
  'electron-vite 5': test.extend({ workspace: ({ vite7 }, use) => use(vite7) }),
};

for (const [name, test] of Object.entries(VITES)) {
  test.describe(name, () => {
    test('dev restarts the app for each good edit, and keeps it alive through a bad one', async ({
      workspace,
      launch,
    }) => {
      const { app, read, append } = shopIn(workspace);
      const printed = launch(app, electronVite(workspace, 'dev'));
      const starts = () => printed().match(/(?<=serving app\.eipc: ).*(?=\.)/g);
      await eventually(printed).toContain('serving');

      append(BROKEN);
      await eventually(printed).toMatch(ERROR);
      expect(read('Shop.eipc.d.ts')).not.toContain('Added');
      const beats = () => printed().split('alive').length;
      await eventually(beats).toBeGreaterThan(beats() + 5);
      expect([starts(), printed().match(/restarting/)]).toEqual([['Cart Debug'], null]);

      append(ADDED);
      await eventually(() => starts().at(-1)).toBe('Cart Debug Added');
      expect(read('Shop.eipc.d.ts')).toContain('IAddedImpl');
      await succeed(app, bin('eipc', 'types', '--check'));

      append('');
      await eventually(() => starts().at(-1)).toBe('Cart Debug');
    });

    test('dev waits for a schema that is broken from the start', async ({ workspace, launch }) => {
      const { app, append } = shopIn(workspace);
      append(BROKEN);
      const printed = launch(app, electronVite(workspace, 'dev'));
      await eventually(printed).toMatch(ERROR);
      append(ADDED);
      await eventually(printed).toContain('serving app.eipc: Cart Debug Added.');
    });

    test('dev names the line to add if it does not watch', async ({ workspace, launch }) => {
      const printed = launch(shopIn(workspace).app, electronVite(workspace, 'dev'), {
        NO_WATCH: '1',
      });
      await eventually(printed).toContain('serving');
      expect(printed()).toContain('Add `build: { watch: {} }`');
    });

    test('a bundle that holds eipc runs as bytecode', async ({ workspace, launch }) => {
      const { app } = shopIn(workspace);
      const printed = launch(app, electronVite(workspace, 'preview'), {
        BYTECODE: '1',
        ...(isRoot && { ELECTRON_DISABLE_SANDBOX: '1' }),
      });
      await eventually(printed).toMatch(/serving|rror/);
      expect(printed()).toContain('serving app.eipc: Cart Debug.');
      expect(fs.readdirSync(path.join(app, 'out/main'))).toContain('index.jsc');
    });

    test('build ends, and fails on a schema error', async ({ workspace }) => {
      const { app, read, append } = shopIn(workspace);
      expect((await succeed(app, electronVite(workspace, 'build'))).stderr).toBe('');
      expect(read('out/main/index.js')).not.toContain(path.basename(app));
      append(BROKEN);
      expect(await execute(app, electronVite(workspace, 'build'))).toMatchObject({
        code: 1,
        stderr: expect.stringMatching(ERROR),
      });
    });
  });
}

test("Forge's plugin rebuilds main, shows errors and warnings, and recovers", async ({
  vite5,
  launch,
}) => {
  const { app, read, append } = shopIn(vite5);
  writeJson(app, 'jsconfig.json', { include: ['main-dev.mjs'] });
  const printed = launch(app, node('run-forge-plugin.cjs', 'preStart'));
  await eventually(printed).toContain('target built');
  expect(printed()).toContain('jsconfig.json leaves out Shop.eipc.d.ts');
  append(BROKEN);
  await eventually(printed).toMatch(ERROR);
  append(ADDED);
  await eventually(() => read('.vite/build/main-dev.js')).toContain('interface Added');
  expect(read('Shop.eipc.d.ts')).toContain('IAddedImpl');
});

test("Forge's plugin notices a file of the module that goes and comes back", async ({
  vite5,
  launch,
}) => {
  const { app, read, append } = shopIn(vite5);
  const part = path.join(app, 'part.eipc');
  fs.writeFileSync(part, 'module Shop enum Size { Small }');
  append('structure Box { size: Size }');
  const printed = launch(app, node('run-forge-plugin.cjs', 'preStart'));
  await eventually(printed).toContain('target built');
  fs.rmSync(part);
  await eventually(printed).toContain('Unknown type "Size"');
  fs.writeFileSync(part, 'module Shop enum Size { Large }');
  await eventually(() => read('Shop.eipc.d.ts')).toContain('Large');
});

test("Forge's plugin does not package a schema with an error", async ({ vite5 }) => {
  const { app, append } = shopIn(vite5);
  await succeed(app, node('run-forge-plugin.cjs', 'prePackage'));
  append(BROKEN);
  expect(await execute(app, node('run-forge-plugin.cjs', 'prePackage'))).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(ERROR),
  });
});

test('TypeScript 4.5 reads the declarations, by an import or a reference', async ({ vite5 }) => {
  const tsc = path.join(vite5, 'node_modules/ts-4.5/bin/tsc');
  for (const first of [
    "import eipc from 'eipc/vite'; eipc({ out: 'a' });",
    '/// <reference types="eipc/vite" />',
  ]) {
    const app = newFolder(vite5, 'typed');
    const main = "import schema from './app.eipc';\nexport const text: string = schema.source;";
    fs.writeFileSync(path.join(app, 'main.ts'), `${first}\n${main}`);
    writeJson(app, 'tsconfig.json', { compilerOptions: { strict: true, types: [] } });
    expect(await execute(app, node(tsc, '--noEmit'))).toEqual({ code: 0, stdout: '', stderr: '' });
  }
});

test('the plugin fits the types of Vite 5 and 7', async ({ vite5, vite7 }) => {
  const tsc = path.join(projectRoot, 'node_modules/typescript/bin/tsc');
  for (const workspace of [vite5, vite7]) {
    const app = newFolder(workspace, 'typed');
    fs.writeFileSync(
      path.join(app, 'vite.config.ts'),
      "import eipc from 'eipc/vite';\nimport { defineConfig } from 'vite';\ndefineConfig({ plugins: [eipc()] });",
    );
    writeJson(app, 'tsconfig.json', {
      compilerOptions: { module: 'preserve', skipLibCheck: true },
    });
    expect(await execute(app, node(tsc, '--noEmit'))).toEqual({ code: 0, stdout: '', stderr: '' });
  }
});
