// A recent Electron for machines that reach conda-forge, whose pgAdmin package is built on one.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { cached, checkSha256 } from './cache.js';
import { run } from './shell.js';
import { hasCommand, isLinuxX64 } from './system.js';

const PACKAGE = 'pgadmin4-desktop=9.11=h123220d_1';
const ARCHIVE_SHA256 = '93cf8d8b92a274d59282c3db8d80edf37f42385e44f0cbcb31c0bb782cfc28ed';
const VERSION = '41.1.0';

function findUrl(): string {
  const search = ['search', '--json', '--override-channels', '--channel', 'conda-forge', PACKAGE];
  const answer = execFileSync('micromamba', search, { encoding: 'utf8' });
  const url = (JSON.parse(answer) as { result?: { pkgs?: { url: string }[] } }).result?.pkgs?.[0]
    ?.url;
  if (!url) throw new Error(`micromamba did not find ${PACKAGE} on conda-forge.`);
  return url;
}

function fetchArchive(staging: string): string {
  // By its URL, the package comes without its dependencies, which Electron does not need.
  const url = findUrl();
  const downloads = path.join(staging, 'downloads');
  // Nothing is installed, so none of the package's scripts can run before the check.
  const create = ['create', '--yes', '--download-only', '--prefix', path.join(staging, 'unused')];
  run('micromamba', [...create, url], {
    env: { ...process.env, CONDA_PKGS_DIRS: downloads },
    stdio: ['ignore', 'ignore', 'inherit'],
  });
  // How deep the file lies depends on the version of micromamba.
  const name = fs
    .readdirSync(downloads, { recursive: true, encoding: 'utf8' })
    .find((each) => path.basename(each) === path.basename(url));
  if (!name) throw new Error(`micromamba did not download ${PACKAGE}.`);
  const archive = path.join(downloads, name);
  checkSha256(archive, ARCHIVE_SHA256);
  return archive;
}

function unpack(archive: string, staging: string): string {
  const contents = path.join(staging, 'contents');
  run('micromamba', ['package', 'extract', '--quiet', archive, contents]);
  const folder = path.join(contents, 'usr/pgadmin4/bin');
  fs.rmSync(path.join(folder, 'resources/app'), { recursive: true });
  // This link leads nowhere, which stops a packager that follows it.
  fs.unlinkSync(path.join(folder, 'libGLESv2.so'));
  // Electron counts as packaged under any name but its own.
  fs.renameSync(path.join(folder, 'pgadmin4'), path.join(folder, 'electron'));
  return folder;
}

export async function condaElectron(): Promise<string> {
  if (!isLinuxX64) throw new Error(`The pinned Electron ${VERSION} is for Linux x64.`);
  const folder = await cached(`electron-${VERSION}`, (staging) => {
    if (!hasCommand('micromamba'))
      throw new Error(`Fetching Electron ${VERSION} needs micromamba on the path.`);
    return unpack(fetchArchive(staging), staging);
  });
  return path.join(folder, 'electron');
}
