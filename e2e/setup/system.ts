import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { isRoot, run } from './shell.js';

const ELECTRON_LIBRARIES = ['libgtk-3-0', 'libnss3', 'libasound2', 'libgbm1'];

export const hasDisplay: boolean =
  process.platform !== 'linux' || Boolean(process.env.DISPLAY || process.env.WAYLAND_DISPLAY);

export const isLinuxX64: boolean = process.platform === 'linux' && process.arch === 'x64';

export const hasCommand = (name: string): boolean =>
  spawnSync('sh', ['-c', 'command -v "$0"', name]).status === 0;

/** Debian 13 and Ubuntu 24.04 added a `t64` suffix to some library packages. */
function aptName(name: string): string {
  const { stdout } = spawnSync('apt-cache', ['show', `${name}t64`], { encoding: 'utf8' });
  return stdout ? `${name}t64` : name;
}

function install(packages: string[]): void {
  if (!hasCommand('apt-get')) {
    throw new Error(
      `Install your system's equivalents of these Debian packages: ${packages.join(' ')}`,
    );
  }
  if (!isRoot) {
    const command = `sudo apt-get update && sudo apt-get install -y ${packages.map(aptName).join(' ')}`;
    throw new Error(`System packages are missing. Run this, then try again:\n\n  ${command}\n`);
  }
  console.log(`Installing system packages: ${packages.join(' ')}`);
  const env = { ...process.env, DEBIAN_FRONTEND: 'noninteractive' };
  run('apt-get', ['update', '-qq'], { env });
  run('apt-get', ['install', '-y', '-qq', ...packages.map(aptName)], { env });
}

export function ensureUnzip(): void {
  if (!hasCommand('unzip')) install(['unzip']);
}

const USER_NAMESPACES = '/proc/sys/kernel/apparmor_restrict_unprivileged_userns';
const SET_USER_ID = 0o4000;

/** From Ubuntu 24.04, Electron's sandbox aborts for an ordinary user, unless its helper runs as root. */
export function whySandboxFails(executable: string, setting = USER_NAMESPACES): string | undefined {
  if (!fs.existsSync(setting) || fs.readFileSync(setting, 'utf8').trim() !== '1') return undefined;
  const helper = path.join(path.dirname(fs.realpathSync(executable)), 'chrome-sandbox');
  const stats = fs.statSync(helper, { throwIfNoEntry: false });
  if (stats?.uid === 0 && stats.mode & SET_USER_ID) return undefined;
  return (
    "This system keeps Electron's sandbox from starting. Run this, which holds until the next boot, then try again:\n\n" +
    '  sudo sysctl -w kernel.apparmor_restrict_unprivileged_userns=0\n'
  );
}

/** Provides the libraries that `executable` links to, and Xvfb where there is no display. */
export function ensureSystemPackages(executable: string): void {
  if (process.platform !== 'linux') return;
  const missing: string[] = [];
  const { stdout } = spawnSync('ldd', [executable], { encoding: 'utf8' });
  if (stdout?.includes('not found')) missing.push(...ELECTRON_LIBRARIES);
  if (!hasDisplay && !(hasCommand('xvfb-run') && hasCommand('xauth')))
    missing.push('xvfb', 'xauth');
  if (missing.length > 0) install(missing);
  const problem = isRoot ? undefined : whySandboxFails(executable);
  if (problem) throw new Error(problem);
}
