import fs from 'node:fs';
import path from 'node:path';
import { expect } from '@playwright/test';
import { buildSync } from 'esbuild';
import { bin, node, succeed } from './support/commands.js';
import { packageApp } from './support/package-app.js';
import { install, locked, shared, test as base } from './support/projects.js';
import {
  bundleApp,
  createApp,
  keepOnlyBundles,
  preloadIn,
  report,
  unpackaged,
  WORKING,
  writeManifest,
} from './support/shop-app.js';

const MAIN = 'out/main/index.js';

/** Apps are folders inside such a project, as in a monorepo with hoisted packages. */
const workspaceWith = (...bundlers) =>
  shared(async ({ scratch, tarball }, use) => {
    const libraries = ['electron', 'react', 'react-dom'].map(locked);
    await use(await install(scratch, [tarball, ...bundlers, ...libraries]));
  });

const test = base.extend({
  newest: workspaceWith('electron-vite@6.0.0', 'vite@8.4.4', 'webpack@5.114.1'),
  previous: workspaceWith('electron-vite@5.0.0', 'vite@7.3.8'),
});

// Vite 7 bundles with Rollup and Vite 8 with Rolldown, so both are tried.
const VITES = {
  'Vite 8': test.extend({ workspace: ({ newest }, use) => use(newest) }),
  'Vite 7': test.extend({ workspace: ({ previous }, use) => use(previous) }),
};

async function expectBundlesToSuffice(scratch, app) {
  const { command } = await packageApp(scratch, keepOnlyBundles(scratch, app));
  expect(await report(scratch, command)).toMatchObject({
    seen: WORKING,
    isPackaged: true,
    warnings: [],
  });
}

async function buildWithElectronVite(workspace, main, manifest) {
  const app = createApp(workspace, { main: MAIN, ...manifest });
  await succeed(app, bin('electron-vite', 'build'), { env: { MAIN_ENTRY: main } });
  return app;
}

for (const [vite, test] of Object.entries(VITES)) {
  test.describe(vite, () => {
    test('electron-vite leaves eipc external, and preloadPath works', async ({
      scratch,
      workspace,
    }) => {
      const app = await buildWithElectronVite(workspace, 'main.mjs', {
        dependencies: { eipc: '*' },
      });
      expect(fs.readFileSync(path.join(app, MAIN), 'utf8')).toMatch(/require\(["']eipc["']\)/);
      expect(await report(scratch, unpackaged(app))).toMatchObject({
        seen: WORKING,
        preload: preloadIn(workspace),
      });
    });

    test("electron-vite bundles eipc into the app's own preload only", async ({
      scratch,
      workspace,
    }) => {
      const manifest = { type: 'module', dependencies: { eipc: '*' } };
      const app = await buildWithElectronVite(workspace, 'main-inlined.mjs', manifest);
      expect((await report(scratch, unpackaged(app))).seen).toEqual(WORKING);
    });

    // electron-vite 5 finds imports with a pattern. It breaks this bundle if one of eipc's
    // messages quotes an import statement after a space.
    test('electron-vite bundles eipc, as a devDependency, into an ESM main', async ({
      scratch,
      workspace,
    }) => {
      const manifest = { type: 'module', devDependencies: { eipc: '*' } };
      const app = await buildWithElectronVite(workspace, 'main-inlined.mjs', manifest);
      await expectBundlesToSuffice(scratch, app);
    });

    test("electron-vite bundles a utility process's entry by ?modulePath", async ({
      scratch,
      workspace,
    }) => {
      const build = (manifest) => buildWithElectronVite(workspace, 'main-utility.mjs', manifest);
      const external = await build({ dependencies: { eipc: '*' } });
      expect(await report(scratch, unpackaged(external))).toMatchObject({
        seen: WORKING,
        entry: expect.stringContaining('cart-entry'),
      });
      await expectBundlesToSuffice(
        scratch,
        await build({ type: 'module', devDependencies: { eipc: '*' } }),
      );
    });

    for (const environment of ['ssr', 'client']) {
      test(`Electron Forge's settings, as a Vite ${environment} build`, async ({
        scratch,
        workspace,
      }) => {
        const app = createApp(workspace, { main: MAIN });
        const { stderr } = await succeed(app, node('build-like-forge.mjs', environment));
        expect(stderr).toBe('');
        await expectBundlesToSuffice(scratch, app);
      });
    }
  });
}

test('webpack needs nothing but the bundles, and still finds preloadPath', async ({
  scratch,
  newest: workspace,
}) => {
  const app = createApp(workspace, { main: MAIN });
  await succeed(app, node('build-with-webpack.cjs'));
  await expectBundlesToSuffice(scratch, app);

  const main = 'out/main/with-paths.js';
  // No path of the build machine may ship in the app.
  expect(fs.readFileSync(path.join(app, main), 'utf8')).not.toContain(path.basename(workspace));
  writeManifest(app, { main });
  expect(await report(scratch, unpackaged(app))).toMatchObject({
    seen: WORKING,
    preload: preloadIn(workspace),
  });
});

test('a main bundle that resolves as a browser does is still a main process', async ({
  scratch,
  installed,
}) => {
  const app = createApp(installed, {});
  bundleApp(app, 'main.mjs', 'cjs');
  buildSync({
    absWorkingDir: app,
    entryPoints: ['main.mjs'],
    outfile: 'out/main/index.cjs',
    bundle: true,
    format: 'cjs',
    platform: 'browser',
    external: ['electron', 'node:*'],
  });
  expect(await report(scratch, unpackaged(app))).toMatchObject({
    seen: WORKING,
    preload: preloadIn(installed),
  });
});

for (const format of ['esm', 'cjs']) {
  test.describe(`esbuild, as ${format}`, () => {
    test('needs nothing but the bundles', async ({ scratch, installed }) => {
      const app = createApp(installed, {});
      bundleApp(app, 'main-inlined.mjs', format);
      await expectBundlesToSuffice(scratch, app);
    });

    test('still finds preloadPath in node_modules', async ({ scratch, installed }) => {
      const app = createApp(installed, {});
      bundleApp(app, 'main.mjs', format);
      expect(await report(scratch, unpackaged(app))).toMatchObject({
        seen: WORKING,
        preload: preloadIn(installed),
      });
    });
  });
}
