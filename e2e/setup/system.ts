import { spawnSync } from 'node:child_process';
import { isRoot, run } from './shell.js';

const ELECTRON_LIBRARIES = ['libgtk-3-0', 'libnss3', 'libasound2', 'libgbm1'];

export const hasDisplay: boolean =
  process.platform !== 'linux' || Boolean(process.env.DISPLAY || process.env.WAYLAND_DISPLAY);

const hasCommand = (name: string): boolean =>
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

/** Provides the libraries that `executable` links to, and Xvfb where there is no display. */
export function ensureSystemPackages(executable: string): void {
  if (process.platform !== 'linux') return;
  const missing: string[] = [];
  const { stdout } = spawnSync('ldd', [executable], { encoding: 'utf8' });
  if (stdout?.includes('not found')) missing.push(...ELECTRON_LIBRARIES);
  if (!hasDisplay && !(hasCommand('xvfb-run') && hasCommand('xauth')))
    missing.push('xvfb', 'xauth');
  if (missing.length > 0) install(missing);
}
