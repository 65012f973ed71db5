import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import path from 'node:path';
import { condaElectron } from './conda-electron.js';
import { oldestElectron } from './oldest-electron.js';
import { isRoot, projectRoot } from './shell.js';
import { ensureSystemPackages, hasDisplay } from './system.js';

const DOWNLOAD_TIMEOUT_MS = 300_000;

/** Chromium refuses to start its own sandbox as root; `sandbox: true` still applies to preloads. */
export const electronFlags: string[] = [
  '--disable-gpu',
  '--disable-background-networking',
  ...(isRoot ? ['--no-sandbox'] : []),
];

function officialElectron(): string | undefined {
  console.log('Looking for the official Electron binary (downloaded on first use)...');
  const { status, stdout } = spawnSync(process.execPath, ['-p', 'require("electron")'], {
    cwd: projectRoot,
    encoding: 'utf8',
    timeout: DOWNLOAD_TIMEOUT_MS,
  });
  if (status === 0) return stdout.trim().split('\n').at(-1);
  console.log('The official Electron binary could not be downloaded. Using a pinned one instead.');
  return undefined;
}

async function pinnedElectron(): Promise<string> {
  try {
    return await condaElectron();
  } catch (error) {
    if (process.env.EIPC_NO_FALLBACK) throw error;
    console.warn(`${(error as Error).message}\nFalling back to the oldest supported Electron.`);
    return oldestElectron();
  }
}

async function findElectron(): Promise<string> {
  const chosen = process.env.ELECTRON_PATH;
  if (chosen) {
    if (!existsSync(chosen)) throw new Error(`ELECTRON_PATH is ${chosen}, which does not exist.`);
    return path.resolve(chosen);
  }
  return (process.env.EIPC_PINNED_ELECTRON ? undefined : officialElectron()) ?? pinnedElectron();
}

/** Gives the path of an Electron that is ready to run here, or exits with what to do. */
export async function prepareElectron(find: () => Promise<string> = findElectron): Promise<string> {
  try {
    const executable = await find();
    ensureSystemPackages(executable);
    return executable;
  } catch (error) {
    console.error((error as Error).message);
    process.exit(1);
  }
}

/** The same command, under Xvfb if there is no display. */
export function withDisplay(command: string, args: string[]): [string, string[]] {
  if (hasDisplay) return [command, args];
  return [
    'xvfb-run',
    // A server that resets after its last client turns away an app that starts just then.
    ['--auto-servernum', '--server-args=-screen 0 1600x1000x24 -noreset', command, ...args],
  ];
}
