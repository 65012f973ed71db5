// Builds an earlier release from the repository's history, for tests that mix it with this code.
import { execFileSync, spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { build } from 'esbuild';
import { projectRoot } from '../setup/shell.js';
import { asPageScript } from './build.js';

export const FIRST_RELEASE = '91e73c6';
export const SECOND_RELEASE = 'cfe5000';

function extractInto(folder: string, commit: string): void {
  const archive = spawnSync('git', ['archive', commit, 'lib', 'tsconfig.json'], {
    cwd: projectRoot,
    maxBuffer: Infinity,
  });
  if (archive.status !== 0) {
    throw new Error(
      `This test needs an earlier release, commit ${commit}, from git. In a shallow clone, run ` +
        `\`git fetch --unshallow\`.\n${archive.error ?? archive.stderr}`,
    );
  }
  fs.rmSync(folder, { recursive: true, force: true });
  fs.mkdirSync(folder, { recursive: true });
  execFileSync('tar', ['xf', '-'], { cwd: folder, input: archive.stdout });
}

/** Each of Playwright's workers gets a folder of its own, since they build at the same time. */
export async function buildRelease(
  commit: string,
  worker: number,
): Promise<{ mainUrl: string; page: string }> {
  const folder = path.join(projectRoot, `out/released/${commit}-${worker}`);
  const entry = (name: string): string => path.join(folder, `lib/${name}/index.ts`);
  const main = path.join(folder, 'main.mjs');
  extractInto(folder, commit);
  await Promise.all([
    build({
      entryPoints: [entry('main')],
      outfile: main,
      bundle: true,
      format: 'esm',
      platform: 'node',
      packages: 'external',
      define: { OWN_LOCATION: JSON.stringify(main) },
    }),
    build({
      ...asPageScript,
      outdir: folder,
      entryPoints: { 'eipc-preload': entry('preload'), page: 'e2e/stage/page.js' },
      alias: { 'eipc/renderer': entry('renderer'), 'eipc/react': entry('react') },
    }),
  ]);
  return { mainUrl: pathToFileURL(main).href, page: path.join(folder, 'page.cjs') };
}
