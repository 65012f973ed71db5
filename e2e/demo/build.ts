import fs from 'node:fs';
import path from 'node:path';
import { build } from 'esbuild';
import { projectRoot } from '../setup/shell.js';

export const demoFolder: string = path.join(projectRoot, 'out/demo');

/** Only TypeScript and JSX need the bundler. The preload is eipc's own file. Gives main's path. */
export async function buildDemo(): Promise<string> {
  const shared = { absWorkingDir: path.join(projectRoot, 'e2e/demo'), bundle: true };
  await build({
    ...shared,
    entryPoints: ['main.ts', 'search.ts'],
    outdir: demoFolder,
    format: 'esm',
    platform: 'node',
    external: ['electron', 'eipc'],
  });
  await build({
    ...shared,
    entryPoints: ['index.tsx', 'foreign.ts', 'style.css', 'index.html', 'foreign.html'].map(
      (name) => `page/${name}`,
    ),
    outdir: path.join(demoFolder, 'page'),
    loader: { '.html': 'copy' },
  });
  fs.copyFileSync(
    path.join(projectRoot, 'schemas/notes.eipc'),
    path.join(demoFolder, 'notes.eipc'),
  );
  return path.join(demoFolder, 'main.js');
}
