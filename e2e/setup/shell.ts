import { spawnSync, type SpawnSyncOptions } from 'node:child_process';
import { fileURLToPath } from 'node:url';

export const projectRoot: string = fileURLToPath(new URL('../../', import.meta.url));
export const isRoot: boolean = process.getuid?.() === 0;

/** Runs a program to its end, showing its output, and gives its exit code. */
export function attempt(command: string, args: string[], options: SpawnSyncOptions = {}): number {
  // On Windows, npm and npx are batch files, which only a shell can start.
  const shell = process.platform === 'win32' && /^np[mx]$/.test(command);
  const result = spawnSync(command, args, {
    cwd: projectRoot,
    stdio: 'inherit',
    shell,
    ...options,
  });
  if (result.error) console.error(`Could not run ${command}: ${result.error.message}`);
  return result.status ?? 1;
}

export function run(command: string, args: string[], options?: SpawnSyncOptions): void {
  const status = attempt(command, args, options);
  if (status !== 0)
    throw new Error(`"${command} ${args.join(' ')}" failed with exit code ${status}`);
}
