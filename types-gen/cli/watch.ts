import { statSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { findSchemaFiles } from './inputs.js';
import { printError } from './print.js';

const POLL_MS = 150;

function fingerprint(named: string[]): string {
  try {
    const describe = (file: string): unknown[] => {
      const { ino, size, mtimeMs, ctimeMs } = statSync(file);
      return [file, ino, size, mtimeMs, ctimeMs];
    };
    return JSON.stringify(findSchemaFiles(named).map(describe));
  } catch (error) {
    return (error as Error).message;
  }
}

/** Polls, since `fs.watch` loses a file that is saved by rename and a folder that is made anew. */
export async function watch(named: string[], run: () => unknown): Promise<never> {
  for (let last: string | undefined; ; await sleep(POLL_MS)) {
    const current = fingerprint(named);
    if (current === last) continue;
    last = current;
    try {
      run();
    } catch (error) {
      printError((error as Error).message);
    }
    console.log('Watching for changes...');
  }
}
