// Keeps what is fetched once, outside the checkout.
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import { homedir } from 'node:os';
import path from 'node:path';

const cacheFolder = path.join(process.env.XDG_CACHE_HOME || path.join(homedir(), '.cache'), 'eipc');

/**
 * Gives the cache's folder of this name. On first use, `make` builds it in a staging folder and
 * gives its path there, so that a failed fetch leaves nothing that looks complete.
 */
export async function cached(
  name: string,
  make: (staging: string) => string | Promise<string>,
): Promise<string> {
  const folder = path.join(cacheFolder, name);
  if (fs.existsSync(folder)) return folder;
  console.log(`Fetching ${name} into ${cacheFolder}`);
  fs.mkdirSync(cacheFolder, { recursive: true });
  const staging = fs.mkdtempSync(path.join(cacheFolder, 'staging-'));
  try {
    fs.renameSync(await make(staging), folder);
  } finally {
    fs.rmSync(staging, { recursive: true, force: true });
  }
  return folder;
}

export function checkSha256(archive: string, expected: string): void {
  const digest = createHash('sha256').update(fs.readFileSync(archive)).digest('hex');
  if (digest !== expected) {
    const name = path.basename(archive);
    throw new Error(`${name} has SHA-256 ${digest}, not ${expected}. It was not used.`);
  }
}
