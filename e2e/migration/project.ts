// A copy of the app as it was before it moved, which the real generator and the migration work on.
import fs from 'node:fs';
import path from 'node:path';
import { node, succeed } from '../packaging/support/commands.js';
import { copy, link, newFolder, writeJson } from '../packaging/support/projects.js';
import { projectRoot } from '../setup/shell.js';

export const source = path.join(import.meta.dirname, 'app');

export function unmigrated(scratch, manifest) {
  const folder = newFolder(scratch, 'app');
  fs.cpSync(source, folder, { recursive: true, filter: (file) => path.basename(file) !== 'ipc' });
  writeJson(folder, 'package.json', {
    scripts: { ipc: 'generate-ipc schemas ipc' },
    dependencies: { eipc: '*', electron: '*' },
    ...manifest,
  });
  for (const name of ['electron', 'zod', 'react', 'react-dom', '@types', 'prettier'])
    link(path.join(projectRoot, 'node_modules', name), path.join(folder, 'node_modules', name));
  link(projectRoot, path.join(folder, 'node_modules/eipc'));
  return folder;
}

/** With this repository's formatting, which the committed shims have. */
export async function migrate(folder) {
  copy(projectRoot, folder, ['.prettierrc.json']);
  await succeed(folder, node(path.join(projectRoot, 'dist/cli/eipc.cjs'), 'init'));
}

export const filesIn = (folder) =>
  Object.fromEntries(
    fs
      .readdirSync(folder, { recursive: true })
      .filter((name) => fs.statSync(path.join(folder, name)).isFile())
      .map((name) => [name, fs.readFileSync(path.join(folder, name), 'utf8')]),
  );
