// tsup bundles declarations with a parser of its own, which knows only what is written out.
import fs from 'node:fs';
import path from 'node:path';
import { expect } from '@playwright/test';
import { source as migratedApp } from '../migration/project.js';
import { bin, execute, succeed } from './support/commands.js';
import {
  copy,
  install,
  locked,
  newFolder,
  shared,
  test as base,
  writeJson,
} from './support/projects.js';

const SETTINGS = {
  strict: true,
  target: 'es2022',
  module: 'esnext',
  moduleResolution: 'bundler',
  types: [],
};
const PEERS = ['electron', 'react', '@types/react', 'vue', 'zod'];
const fixture = path.join(import.meta.dirname, 'library');

const test = base.extend({
  workspace: shared(async ({ scratch, tarball }, use) =>
    use(await install(scratch, [tarball, 'tsup@8.5.1', 'typescript@5.9.3', ...PEERS.map(locked)])),
  ),
});

/** Builds a folder's entries, and installs only the result as the package `name`. */
async function publish(workspace, folder, name, entries) {
  const peerDependencies = Object.fromEntries(['eipc', ...PEERS].map((each) => [each, '*']));
  const manifest = { name, type: 'module', exports: { './*': './dist/*.js' }, peerDependencies };
  writeJson(folder, 'package.json', manifest);
  writeJson(folder, 'tsconfig.json', { compilerOptions: { ...SETTINGS, skipLibCheck: true } });
  const flags = Object.entries(entries).flatMap(([key, file]) => [`--entry.${key}`, file]);
  await succeed(folder, bin('tsup', ...flags, '--format', 'esm', '--dts'));
  copy(folder, path.join(workspace, 'node_modules', name), ['package.json', 'dist']);
}

async function expectToCompile(workspace, program) {
  const app = newFolder(workspace, 'app');
  fs.writeFileSync(path.join(app, 'app.ts'), program);
  const checks = { noEmit: true, skipLibCheck: false, skipDefaultLibCheck: true };
  writeJson(app, 'tsconfig.json', { compilerOptions: { ...SETTINGS, ...checks } });
  const tsc = path.join(workspace, 'node_modules/typescript/lib/tsc.js');
  expect(await execute(app, [process.execPath, tsc])).toEqual({ code: 0, stdout: '', stderr: '' });
}

test('a library that tsup has built works in an app with skipLibCheck off', async ({
  workspace,
}) => {
  const folder = newFolder(workspace, 'library');
  copy(fixture, folder, ['shapes.eipc', 'rules.ts', 'main.ts', 'page.ts']);
  await succeed(folder, bin('eipc', 'types'));
  await publish(workspace, folder, 'shapes', { main: 'main.ts', page: 'page.ts' });
  await expectToCompile(workspace, fs.readFileSync(path.join(fixture, 'app.ts')));
});

test('so does a library of shims, with its enums', async ({ workspace }) => {
  const folder = newFolder(workspace, 'shims');
  copy(migratedApp, folder, ['ipc', 'rules.ts', 'window.d.ts']);
  await publish(workspace, folder, 'player', {
    main: 'ipc/browser/Player.ts',
    page: 'ipc/renderer/Player.ts',
    hooks: 'ipc/renderer-hooks/Player.ts',
  });
  await expectToCompile(
    workspace,
    `import { useCurrentStore, type CurrentStoreState } from 'player/hooks';
    import { Deck as InMain, type IDeckImpl } from 'player/main';
    import { Deck, Kind } from 'player/page';
    export const lid: Kind | undefined = await Deck?.flip(Kind.Open);
    export const state: CurrentStoreState = useCurrentStore();
    export const serve = (deck: IDeckImpl) => InMain.setImplementation(deck);
    window.Player.Deck.flip(Kind.Open);
    // @ts-expect-error: the enum stands for its strings
    Deck?.flip('Open');`,
  );
});
