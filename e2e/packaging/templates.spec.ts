// `eipc init` on the official templates, with each one's own scripts.
import path from 'node:path';
import { expect } from '@playwright/test';
import {
  expectGreeting,
  expectInitToFinish,
  expectMistakesToFail,
  markPreload,
  npmRun,
} from './support/after-init.js';
import { bin, execute, node, succeed } from './support/commands.js';
import { shared, test as base } from './support/projects.js';
import {
  electronViteApp,
  forge8App,
  forgeApp,
  installForge,
  packageWithBuilder,
  packageWithForge,
} from './support/templates.js';

const test = base.extend({
  forge: shared(async ({ scratch, tarball }, use) => use(await installForge(scratch, tarball))),
});

test.describe.configure({ timeout: 900_000 });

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

test("Forge 8's vite-typescript, whose tsconfig includes only src", async ({
  scratch,
  tarball,
}) => {
  const { app, env } = await forge8App(scratch, tarball);
  await expectInitToFinish(app, 'Electron Forge with Vite');
  await succeed(app, npmRun('typecheck'));
  await expectMistakesToFail(app, [
    ['src/ipc.ts', '`Hello, ${name}`', 'name.length', npmRun('typecheck')],
    ['src/greet.ts', "'MyApp'", "'Typo'", npmRun('typecheck')],
  ]);
  markPreload(path.join(app, 'src/preload.ts'));
  await expectGreeting(scratch, app, npmRun('start', '--'), 'http', env);
});
