// Lays out, runs and judges the app in ../app.
import fs from 'node:fs';
import path from 'node:path';
import { expect } from '@playwright/test';
import { buildSync } from 'esbuild';
import { electronFlags } from '../../setup/electron.js';
import { projectRoot } from '../../setup/shell.js';
import { execute } from './commands.js';
import { copy, newFolder, writeJson } from './projects.js';

const SOURCE = path.join(projectRoot, 'e2e/packaging/app');

/** What the page sees when a call, a refusal, a store and a hook all work. */
export const WORKING = {
  reply: 'added tea',
  refusal: 'INVALID_ARGUMENT',
  shown: '1 in the cart',
  hasDebug: false,
};

export const preloadIn = (folder) => path.join(folder, 'node_modules/eipc/dist/eipc-preload.cjs');

export function electronPath() {
  if (process.env.ELECTRON_PATH) return process.env.ELECTRON_PATH;
  throw new Error('Run these tests with `npm test`, which provides Electron.');
}

export function writeManifest(folder, fields) {
  writeJson(folder, 'package.json', { name: 'shop', version: '1.0.0', ...fields });
}

/** A copy of the app in a new folder of `parent`. It has the packages of `project`, if given. */
export function createApp(parent, manifest, project) {
  const folder = newFolder(parent, 'app');
  fs.cpSync(SOURCE, folder, { recursive: true });
  writeManifest(folder, manifest);
  if (project) copyPackages(project, folder);
  return folder;
}

/** Copies what a packager takes from node_modules: the packages, without npm's own files. */
function copyPackages(project, folder) {
  const [from, to] = [project, folder].map((each) => path.join(each, 'node_modules'));
  const packages = fs.readdirSync(from).filter((name) => !name.startsWith('.'));
  copy(from, to, packages);
}

/** The app's bundles alone, in a folder from which no node_modules can be reached. */
export function keepOnlyBundles(scratch, folder) {
  const bare = newFolder(scratch, 'bundles');
  copy(folder, bare, ['package.json', 'out']);
  return bare;
}

export function bundlePage(folder) {
  const outdir = path.join(folder, 'out/renderer');
  buildSync({
    absWorkingDir: folder,
    entryPoints: ['page.js'],
    outdir,
    bundle: true,
    define: { 'process.env.NODE_ENV': '"production"' },
    // For React only: the app's own node_modules come first.
    nodePaths: [path.join(projectRoot, 'node_modules')],
  });
  copy(folder, outdir, ['index.html']);
}

/** Bundles main, the preload and the page with esbuild. */
export function bundleApp(folder, main, format) {
  const options = {
    absWorkingDir: folder,
    bundle: true,
    external: ['electron'],
    loader: { '.eipc': 'text' },
  };
  const outfile = `out/main/index.${format === 'esm' ? 'mjs' : 'cjs'}`;
  const define = format === 'esm' ? { __dirname: 'import.meta.dirname' } : {};
  const builds = [
    buildSync({ ...options, entryPoints: [main], outfile, format, define, platform: 'node' }),
    buildSync({
      ...options,
      entryPoints: ['preload.mjs'],
      outfile: 'out/preload/index.cjs',
      format: 'cjs',
    }),
  ];
  expect(builds.flatMap(({ warnings }) => warnings)).toEqual([]);
  bundlePage(folder);
  writeManifest(folder, { main: outfile });
}

/** Starts Electron, or a packaged app, and waits for it to quit. */
export async function start(scratch, [executable, ...args], env) {
  // Never the app's folder, so that nothing is found through the current directory.
  const profile = newFolder(scratch, 'profile');
  const command = [executable, ...electronFlags, `--user-data-dir=${profile}`, ...args];
  return execute(profile, command, { env, timeout: 60_000 });
}

/** The same, for an app that has to reach its report. */
export async function report(scratch, command, env) {
  const { code, stdout, stderr } = await start(scratch, command, env);
  expect(stdout, stderr).toContain('report: ');
  expect(code, stderr).toBe(0);
  const warnings = stderr.split(/\r?\n/).filter((line) => line.startsWith('[eipc]'));
  return { ...JSON.parse(/report: (.*)/.exec(stdout)[1]), warnings };
}

export const unpackaged = (folder) => [electronPath(), folder];
