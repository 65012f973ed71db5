// Moves a project from the code generator: a shim takes the place of each file that the app imports.
import { listSchemaFiles } from '../../../lib/node/schema-files.js';
import type { Module } from '../../../lib/schema/model.js';
import type { Plan } from '../plan.js';
import { listFiles, withoutIgnored } from '../project.js';
import { loadModules } from '../schemas.js';
import { RAW_TYPES } from './browser-shim.js';
import { generatedFiles } from './generated.js';
import { stopIgnoring } from './gitignore.js';
import { hasShims, locate } from './locate.js';
import { projectPath, type Folders } from './project.js';
import { replaceScripts } from './scripts.js';
import { shimsOf } from './shims.js';
import { leaveDifferences, leaveRemains } from './steps.js';
import { readToolchain, type Toolchain } from './toolchain.js';

export interface Migration extends Folders {
  modules: Module[];
}

function migrate(plan: Plan, folders: Folders, toolchain: Toolchain): Migration {
  const { schemas, out } = folders;
  const modules = loadModules(plan, listSchemaFiles(schemas).map(projectPath));
  if (modules.length === 0) throw new Error(`There is no .eipc file in ${schemas}.`);
  const migration = { ...folders, modules };
  const generated = generatedFiles(plan, out);
  if (generated.length === 0 && modules.some(({ name }) => hasShims(plan, out, name)))
    return migration;

  const contexts = modules.map((module) => ({ ...folders, ...toolchain, module }));
  const shims = new Map(contexts.flatMap((context) => [...shimsOf(context)]));
  if (toolchain.inlinesSchema) shims.set(`${out}/${RAW_TYPES.name}`, RAW_TYPES.text);
  for (const [file, text] of shims) {
    if (generated.includes(file) || plan.read(file) === undefined) {
      plan.create(file, text, 'takes the place of generated code');
    } else {
      const instruction = `${file} is not as the generator wrote it, so it was kept. It needs these lines:`;
      plan.leaveToUser(instruction, text.trimEnd().split('\n'));
    }
  }
  for (const file of generated) if (!shims.has(file)) plan.remove(file, 'was generated');
  stopIgnoring(plan, out, [...shims.keys()][0]!);
  leaveDifferences(plan, contexts);
  return migration;
}

/**
 * Gives one migration for each output folder, so none for a project that never used the generator. One that has been migrated gets no
 * changes. Throws where the schema has errors or the output folder cannot be found.
 */
export function planMigration(plan: Plan): Migration[] {
  const files = listFiles();
  const all = locate(plan, files);
  if (all.length === 0) return [];
  const toolchain = readToolchain(plan, files);
  const migrations = all.map((folders) => migrate(plan, folders, toolchain));
  replaceScripts(plan);
  leaveRemains(plan, withoutIgnored(files), all);
  return migrations;
}
