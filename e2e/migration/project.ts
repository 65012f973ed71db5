// A copy of the app as it was before it moved, which the real generator and the migration work on.
import fs from 'node:fs';
import path from 'node:path';
import { format, resolveConfig } from 'prettier';
import { planMigration } from '../../types-gen/init/peer/index.js';
import { Plan } from '../../types-gen/init/plan.js';
import { succeed } from '../packaging/support/commands.js';
import { link, newFolder, writeJson } from '../packaging/support/projects.js';
import { projectRoot } from '../setup/shell.js';

export const source = path.join(import.meta.dirname, 'app');

export function unmigrated(scratch, manifest) {
  const folder = newFolder(scratch, 'app');
  fs.cpSync(source, folder, { recursive: true, filter: (file) => path.basename(file) !== 'ipc' });
  writeJson(folder, 'package.json', {
    scripts: { ipc: 'generate-ipc schemas ipc' },
    ...manifest,
  });
  for (const name of ['electron', 'zod', 'react', 'react-dom', '@types'])
    link(path.join(projectRoot, 'node_modules', name), path.join(folder, 'node_modules', name));
  link(projectRoot, path.join(folder, 'node_modules/eipc'));
  return folder;
}

/** Does what `eipc init` does with a migration, formatting as this repository does. */
export async function migrate(folder) {
  const [plan, previous] = [new Plan(), process.cwd()];
  const style = await resolveConfig(import.meta.filename);
  process.chdir(folder);
  try {
    const { schemas, out, written } = planMigration(plan);
    for (const { file, after } of plan.changes) {
      fs.mkdirSync(path.dirname(file), { recursive: true });
      if (after === undefined) fs.rmSync(file);
      else if (!written.includes(file)) fs.writeFileSync(file, after);
      else fs.writeFileSync(file, await format(after, { ...style, filepath: file }));
    }
    const command = path.join(projectRoot, 'dist/cli/eipc.cjs');
    await succeed(folder, [process.execPath, command, 'types', schemas, '--out', out]);
  } finally {
    process.chdir(previous);
  }
}

export const filesIn = (folder) =>
  Object.fromEntries(
    fs
      .readdirSync(folder, { recursive: true })
      .filter((name) => fs.statSync(path.join(folder, name)).isFile())
      .map((name) => [name, fs.readFileSync(path.join(folder, name), 'utf8')]),
  );
