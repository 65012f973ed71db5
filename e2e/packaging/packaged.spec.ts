import fs from 'node:fs';
import path from 'node:path';
import { expect } from '@playwright/test';
import { packageApp } from './support/package-app.js';
import { copy, test } from './support/projects.js';
import {
  bundleApp,
  bundlePage,
  createApp,
  keepOnlyBundles,
  preloadIn,
  report,
  start,
  unpackaged,
  WORKING,
} from './support/shop-app.js';

/** What docs/bundling.md says an app can leave out of the package. */
const NOT_NEEDED = ['docs', 'dist/cli', 'dist/types', 'dist/types-cjs'];

function unbundledApp(scratch, installed, main = 'main.mjs') {
  const app = createApp(scratch, { main }, installed);
  bundlePage(app);
  for (const name of NOT_NEEDED)
    fs.rmSync(path.join(app, 'node_modules/eipc', name), { recursive: true });
  return app;
}

for (const main of ['main.cjs', 'main.mjs']) {
  for (const unpackDir of [undefined, 'node_modules']) {
    const place = unpackDir ? 'unpacked beside the asar' : 'in the asar';
    test(`${main} runs with node_modules ${place}`, async ({ scratch, installed }) => {
      const app = unbundledApp(scratch, installed, main);
      const { command, archive } = await packageApp(scratch, app, { unpackDir });
      expect(fs.existsSync(preloadIn(`${archive}.unpacked`))).toBe(Boolean(unpackDir));
      expect(await report(scratch, command)).toEqual({
        seen: WORKING,
        isPackaged: true,
        preload: preloadIn(archive),
        warnings: [],
      });
    });
  }
}

test('a utility process runs from the asar, as ESM and as CommonJS', async ({
  scratch,
  installed,
}) => {
  const { command } = await packageApp(scratch, unbundledApp(scratch, installed));
  for (const entry of ['cart-entry.mjs', 'cart-entry.cjs']) {
    expect(await report(scratch, command, { CART_ENTRY: entry })).toMatchObject({
      seen: WORKING,
      entry,
      warnings: [],
    });
  }
});

test('a bundled main finds preloadPath in the asar', async ({ scratch, installed }) => {
  const app = createApp(scratch, {}, installed);
  bundleApp(app, 'main.mjs', 'cjs');
  const { command, archive } = await packageApp(scratch, app);
  expect(await report(scratch, command)).toMatchObject({
    seen: WORKING,
    preload: preloadIn(archive),
  });
});

test('a folder of schemas is read from the asar', async ({ scratch, installed }) => {
  const app = unbundledApp(scratch, installed);
  const [main, schema] = ['main.mjs', 'app.eipc'].map((name) => path.join(app, name));
  fs.cpSync(schema, path.join(app, 'schemas/shop/cart.eipc'));
  fs.rmSync(schema);
  fs.writeFileSync(main, fs.readFileSync(main, 'utf8').replace('app.eipc', 'schemas'));
  const { command } = await packageApp(scratch, app);
  expect((await report(scratch, command)).seen).toEqual(WORKING);
});

test('environment variables open the development branch only until the app is packaged', async ({
  scratch,
  installed,
}) => {
  const env = { NODE_ENV: 'development', EIPC_ENV: 'development' };
  const app = unbundledApp(scratch, installed);
  const { command } = await packageApp(scratch, app);
  expect((await report(scratch, unpackaged(app), env)).seen).toEqual({
    ...WORKING,
    hasDebug: true,
  });
  expect((await report(scratch, command, env)).seen).toEqual({ ...WORKING, hasDebug: false });
});

test('an interface with no validator stops a packaged app', async ({ scratch, installed }) => {
  const app = unbundledApp(scratch, installed);
  fs.renameSync(path.join(app, 'unguarded.eipc'), path.join(app, 'app.eipc'));
  const { code, stderr } = await start(scratch, (await packageApp(scratch, app)).command);
  expect(stderr).toMatch(/needs a validator on every interface.*: Cart\.[^]*at registerSchema/);
  expect(code).toBe(1);
});

test('a schema left out of the app is named, with the fix', async ({ scratch, installed }) => {
  const app = unbundledApp(scratch, installed);
  fs.rmSync(path.join(app, 'app.eipc'));
  const { command, archive } = await packageApp(scratch, app);
  const { code, stderr } = await start(scratch, command);
  expect(stderr).toContain(`There is no schema at ${path.join(archive, 'app.eipc')}.`);
  expect(stderr).toMatch(/app\.eipc\?raw.*registerSchema\(\{ source \}\).*docs\/bundling\.md/);
  expect(code).toBe(1);
});

test('a preload left out of the app is named, with the fix', async ({ scratch, installed }) => {
  const app = createApp(installed, {});
  bundleApp(app, 'main.mjs', 'cjs');
  const bare = keepOnlyBundles(scratch, app);
  copy(app, bare, ['app.eipc']);
  // Packaged below a node_modules that has the file, which the app must not reach out for.
  const { command, archive } = await packageApp(installed, bare);
  for (const [launch, appPath] of [
    [command, archive],
    [unpackaged(bare), bare],
  ]) {
    const { seen, warnings } = await report(scratch, launch);
    expect(warnings).toEqual([expect.stringContaining(`preloadPath is ${preloadIn(appPath)},`)]);
    expect(warnings[0]).toMatch(/'eipc\/preload'.*webPreferences\.preload.*docs\/bundling\.md/);
    expect(seen).toEqual({
      code: 'NOT_EXPOSED',
      message: expect.stringContaining("lacks eipc's preload"),
    });
  }
});

test('NODE_ENV=test stands for no other branch in a real app', async ({ scratch, installed }) => {
  const app = unpackaged(unbundledApp(scratch, installed));
  const { code, stderr } = await start(scratch, app, { NODE_ENV: 'test' });
  expect(stderr).toContain('has no branch for the environment "test"');
  expect(code).toBe(1);
});
