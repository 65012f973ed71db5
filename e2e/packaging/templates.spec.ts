// `eipc init` on the official templates, with each one's own scripts.
import fs from 'node:fs';
import path from 'node:path';
import { expect } from '@playwright/test';
import { electronFlags } from '../setup/electron.js';
import { bin, execute, node, succeed, whileRunning } from './support/commands.js';
import { newFolder, shared, test as base } from './support/projects.js';
import { electronPath } from './support/shop-app.js';
import {
  electronViteApp,
  forgeApp,
  installForge,
  packageWithBuilder,
  packageWithForge,
} from './support/templates.js';

const test = base.extend({
  forge: shared(async ({ scratch, tarball }, use) => use(await installForge(scratch, tarball))),
});

test.describe.configure({ timeout: 900_000 });

const npmRun = (script, ...args) => ['npm', 'run', '--silent', script, '--', ...args];

async function expectInitToFinish(app, layout) {
  const first = await succeed(app, bin('eipc', 'init'));
  expect(first.stdout).toContain(`Found ${layout}.`);
  expect(first.stdout).not.toContain('Left for you');
  expect(first.stderr).toBe('');
  const second = await succeed(app, bin('eipc', 'init'));
  expect(second.stdout).toMatch(/There is nothing to change\.\n.* is up to date\.\n$/);
  await succeed(app, bin('eipc', 'check', '--strict'));
  await succeed(app, bin('eipc', 'types', '--check'));
}

/** Chromium's log has what pages and preloads write to their console. */
async function expectGreeting(scratch, app, command, scheme) {
  const env = {
    ELECTRON_ENABLE_LOGGING: '1',
    ELECTRON_EXEC_PATH: electronPath(),
    ELECTRON_OVERRIDE_DIST_PATH: path.dirname(electronPath()),
    XDG_CONFIG_HOME: newFolder(scratch, 'profile'),
  };
  await whileRunning(app, [...command, ...electronFlags], env, async (printed) => {
    await expect
      .poll(printed, { timeout: 180_000 })
      .toMatch(/"Hello, world"|not exposed|Uncaught|Exited with/);
    expect(printed()).toContain(`"Hello, world"`);
    expect(printed()).toContain(`"own preload at ${scheme}:"`);
    expect(printed()).not.toContain('[eipc]');
  });
}

const markPreload = (file) =>
  fs.appendFileSync(
    file,
    "\nconsole.log('own preload at ' + Reflect.get(globalThis, 'location').protocol);\n",
  );

/** A program without the types would take any module and any implementation. */
async function expectMistakesToFail(app, checks) {
  for (const [file, right, wrong, check] of checks) {
    const text = fs.readFileSync(path.join(app, file), 'utf8');
    fs.writeFileSync(path.join(app, file), text.replace(right, wrong));
    expect((await execute(app, check)).stdout).toContain(`${file}(`);
    fs.writeFileSync(path.join(app, file), text);
  }
}

for (const template of ['react-ts', 'vue-ts']) {
  test(`electron-vite's ${template}`, async ({ scratch, tarball }) => {
    const app = await electronViteApp(scratch, tarball, template);
    await expectInitToFinish(app, 'electron-vite');
    await succeed(app, npmRun('lint', '--max-warnings=0'));
    await succeed(app, bin('prettier', '--check', '.'));
    await expectMistakesToFail(app, [
      ['src/main/ipc.ts', '`Hello, ${name}`', 'name.length', npmRun('typecheck:node')],
      ['src/renderer/src/greet.ts', "'MyApp'", "'Typo'", npmRun('typecheck:web')],
    ]);
    markPreload(path.join(app, 'src/preload/index.ts'));
    await expectGreeting(scratch, app, npmRun('dev', '--'), 'http');
    await succeed(app, npmRun('build'));
    await expectGreeting(scratch, app, [await packageWithBuilder(scratch, app)], 'file');
  });
}

for (const [bundler, template] of [
  ['Vite', 'vite-typescript'],
  ['webpack', 'webpack-typescript'],
]) {
  test(`Forge's ${template}`, async ({ scratch, forge }) => {
    const app = await forgeApp(scratch, forge, template);
    const lint = async () => (await execute(app, npmRun('lint'))).stdout;
    const before = await lint();
    await expectInitToFinish(app, `Electron Forge with ${bundler}`);
    expect(await lint()).toBe(before);
    // The template's TypeScript 4.5 cannot parse the types of Node, and then checks nothing.
    expect(
      (await execute(app, node('node_modules/typescript/lib/tsc.js', '--noEmit'))).stdout,
    ).not.toMatch(/^(src|\S*eipc)/m);
    const tsc = node('node_modules/typescript5/lib/tsc.js', '--noEmit');
    await succeed(app, tsc);
    await expectMistakesToFail(app, [
      ['src/ipc.ts', '`Hello, ${name}`', 'name.length', tsc],
      ['src/greet.ts', "'MyApp'", "'Typo'", tsc],
    ]);
    markPreload(path.join(app, 'src/preload.ts'));
    await expectGreeting(scratch, app, npmRun('start', '--'), 'http');
    await expectGreeting(scratch, app, [await packageWithForge(scratch, app)], 'file');
  });
}

test("Forge's plain template, whose own preload is sandboxed", async ({ scratch, forge }) => {
  const app = await forgeApp(scratch, forge, 'base');
  await expectInitToFinish(app, 'a plain Electron app');
  markPreload(path.join(app, 'src/preload.js'));
  await expectGreeting(scratch, app, npmRun('start', '--'), 'file');
  await expectGreeting(scratch, app, [await packageWithForge(scratch, app)], 'file');
});
