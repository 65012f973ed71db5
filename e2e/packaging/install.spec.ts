import fs from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect } from '@playwright/test';
import { bin, execute, succeed } from './support/commands.js';
import {
  copy,
  install,
  link,
  newFolder,
  readJson,
  shared,
  snapshotSource,
  test as base,
} from './support/projects.js';
import {
  bundlePage,
  createApp,
  preloadIn,
  report,
  unpackaged,
  WORKING,
} from './support/shop-app.js';

const PACKAGES = ['eipc', 'eventemitter3', 'moo'];

async function installFromGit(scratch) {
  const repository = snapshotSource(scratch);
  const settings = ['user.name=Test', 'user.email=test@example.com', 'commit.gpgsign=false'];
  const git = (...args) =>
    succeed(repository, ['git', ...settings.flatMap((each) => ['-c', each]), ...args]);
  await git('init');
  await git('add', '.');
  await git('commit', '--message', 'Snapshot');
  return install(scratch, [`git+${pathToFileURL(repository)}`]);
}

const test = base.extend({
  fromGit: shared(async ({ scratch }, use) => use(await installFromGit(scratch))),
});

const ORIGINS = {
  'a tarball': test.extend({ project: ({ installed }, use) => use(installed) }),
  'a git URL': test.extend({ project: ({ fromGit }, use) => use(fromGit) }),
};

for (const [origin, test] of Object.entries(ORIGINS)) {
  test.describe(`installed from ${origin}`, () => {
    test('brings only its three dependencies, and no source', ({ project }) => {
      const { packages } = readJson(project, 'package-lock.json');
      expect(Object.keys(packages).filter(Boolean)).toEqual(
        PACKAGES.map((name) => `node_modules/${name}`),
      );
      const files = fs.readdirSync(path.join(project, 'node_modules/eipc'));
      expect(files.filter((name) => name !== 'README.md').sort()).toEqual([
        'LICENSE',
        'dist',
        'docs',
        'package.json',
      ]);
    });

    for (const main of ['main.cjs', 'main.mjs']) {
      test(`runs ${main} with no bundler for main or the preload`, async ({ scratch, project }) => {
        const app = createApp(project, { main });
        bundlePage(app);
        const { seen, preload, isPackaged } = await report(scratch, unpackaged(app));
        expect({ seen, preload, isPackaged }).toEqual({
          seen: WORKING,
          preload: preloadIn(project),
          isPackaged: false,
        });
      });
    }

    test('has a command that writes types and checks schemas', async ({ project }) => {
      const app = createApp(project, {});
      await succeed(app, bin('eipc', 'types', 'app.eipc'));
      expect(fs.readFileSync(path.join(app, 'Shop.eipc.d.ts'), 'utf8')).toContain('ICartImpl');
      await succeed(app, bin('eipc', 'check', 'app.eipc'));
      const { code, stdout, stderr } = await execute(app, bin('eipc', 'check', 'unguarded.eipc'));
      expect(stdout + stderr).toMatch(/unguarded\.eipc:4/);
      expect(code).toBe(1);
    });
  });
}

test('finds its preload through the symbolic links of a pnpm-like store', async ({
  scratch,
  installed,
}) => {
  const workspace = newFolder(scratch, 'workspace');
  const store = path.join(workspace, 'node_modules/.pnpm/eipc@0');
  copy(path.join(installed, 'node_modules'), path.join(store, 'node_modules'), PACKAGES);
  const app = createApp(workspace, { main: 'main.mjs' });
  link(path.join(store, 'node_modules/eipc'), path.join(app, 'node_modules/eipc'));
  bundlePage(app);
  expect(await report(scratch, unpackaged(app))).toMatchObject({
    seen: WORKING,
    preload: preloadIn(store),
  });
});
