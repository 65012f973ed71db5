// Folders outside the checkout that use eipc as a user's project does.
import fs from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { test as base } from '@playwright/test';
import { projectRoot } from '../../setup/shell.js';
import { succeed } from './commands.js';

const INSTALL_TIMEOUT_MS = 600_000;
const NOT_SOURCE = ['.git', 'node_modules', 'dist', 'out', 'test-results'];

export const readJson = (...parts) => JSON.parse(fs.readFileSync(path.join(...parts), 'utf8'));

export function writeJson(folder, name, value) {
  fs.mkdirSync(folder, { recursive: true });
  fs.writeFileSync(path.join(folder, name), JSON.stringify(value));
}

export function copy(from, to, names) {
  for (const name of names)
    fs.cpSync(path.join(from, name), path.join(to, name), { recursive: true });
}

export const link = (target, at) => {
  fs.mkdirSync(path.dirname(at), { recursive: true });
  fs.symlinkSync(target, at, 'junction');
};

export const newFolder = (parent, name) => fs.mkdtempSync(path.join(parent, `${name}-`));

/** A package at the version that the checkout's lock file names. */
export const locked = (name) =>
  `${name}@${readJson(projectRoot, 'package-lock.json').packages[`node_modules/${name}`].version}`;

/** Packing rebuilds dist/, which other tests are using, so it happens in a copy. */
export function snapshotSource(scratch) {
  const folder = newFolder(scratch, 'source');
  fs.cpSync(projectRoot, folder, {
    recursive: true,
    filter: (file) => !NOT_SOURCE.includes(path.basename(path.relative(projectRoot, file))),
  });
  return folder;
}

export async function install(scratch, packages) {
  const folder = newFolder(scratch, 'project');
  writeJson(folder, 'package.json', { private: true });
  await succeed(folder, ['npm', 'install', '--no-audit', '--no-fund', ...packages], {
    timeout: INSTALL_TIMEOUT_MS,
  });
  return folder;
}

/** A fixture that all the tests of one worker share. */
export const shared = (setUp) => [setUp, { scope: 'worker', timeout: INSTALL_TIMEOUT_MS }];

export const test = base.extend({
  // eslint-disable-next-line no-empty-pattern -- Playwright reads this pattern
  scratch: shared(async ({}, use) => {
    // The space shows up any path that goes through a URL and is not decoded.
    const folder = fs.realpathSync.native(newFolder(tmpdir(), 'eipc packaging'));
    await use(folder);
    fs.rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
  }),
  tarball: shared(async ({ scratch }, use) => {
    const source = snapshotSource(scratch);
    link(path.join(projectRoot, 'node_modules'), path.join(source, 'node_modules'));
    const destination = newFolder(scratch, 'tarball');
    await succeed(source, ['npm', 'pack', '--pack-destination', destination]);
    await use(path.join(destination, fs.readdirSync(destination)[0]));
  }),
  /** A project that has installed the tarball and nothing else. */
  installed: shared(async ({ scratch, tarball }, use) => use(await install(scratch, [tarball]))),
});
