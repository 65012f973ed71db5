// Moves a project from the code generator: a shim takes the place of each file that the app imports.
import { listSchemaFiles, readSchemaFile } from '../../../lib/node/schema-files.js';
import { compile } from '../../../lib/schema/compile.js';
import { formatDiagnostic, stopsLoading } from '../../../lib/schema/diagnostics.js';
import type { Module } from '../../../lib/schema/model.js';
import type { Plan } from '../plan.js';
import { RAW_TYPES } from './browser-shim.js';
import { generatedFiles } from './generated.js';
import { stopIgnoring } from './gitignore.js';
import { hasShims, locate } from './locate.js';
import { listFiles, projectPath, type Folders } from './project.js';
import { replaceScripts } from './scripts.js';
import { shimsOf } from './shims.js';
import { leaveDifferences, leaveRemains, typesCommand } from './steps.js';
import { readToolchain, type Toolchain } from './toolchain.js';

export interface Migration extends Folders {
  /** The source files that were written. */
  written: string[];
  /** Whether the shims in browser/ import the schema, as opposed to naming its path. */
  inlinesSchema: boolean;
}

function loadModules(schemas: string): Module[] {
  const { modules, diagnostics } = compile(
    listSchemaFiles(schemas).map((file) => readSchemaFile(projectPath(file))),
  );
  if (modules.length === 0) throw new Error(`There is no .eipc file in ${schemas}.`);
  const errors = diagnostics.filter(stopsLoading).map((each) => formatDiagnostic(each));
  if (errors.length > 0)
    throw new Error(`Fix the schema, then run eipc init again.\n\n${errors.join('\n\n')}`);
  return modules;
}

function migrate(plan: Plan, folders: Folders, toolchain: Toolchain): Migration {
  const { schemas, out } = folders;
  const modules = loadModules(schemas);
  const generated = generatedFiles(plan, out);
  if (generated.length === 0 && modules.some(({ name }) => hasShims(plan, out, name))) {
    const inlinesSchema = modules.some(({ name }) =>
      /\.eipc(\?raw)?['"];?$/m.test(plan.read(`${out}/browser/${name}.ts`) ?? ''),
    );
    return { ...folders, written: [], inlinesSchema };
  }

  const contexts = modules.map((module) => ({ ...folders, ...toolchain, module }));
  const shims = new Map(contexts.flatMap((context) => [...shimsOf(context)]));
  if (toolchain.inlinesSchema) shims.set(`${out}/${RAW_TYPES.name}`, RAW_TYPES.text);
  const written = [];
  for (const [file, text] of shims) {
    if (generated.includes(file) || plan.read(file) === undefined) {
      plan.write(file, text, 'takes the place of generated code');
      written.push(file);
    } else {
      const instruction = `${file} is not as the generator wrote it, so it was kept. It needs these lines:`;
      plan.leaveToUser(instruction, text.trimEnd().split('\n'));
    }
  }
  for (const file of generated) if (!shims.has(file)) plan.remove(file, 'was generated');
  stopIgnoring(plan, out, [...shims.keys()][0]!);
  leaveDifferences(plan, contexts);
  return { ...folders, written, inlinesSchema: toolchain.inlinesSchema };
}

/**
 * Gives nothing for a project that never used the generator. One that has been migrated gets no
 * changes. Throws where the schema has errors or the output folder cannot be found.
 */
export function planMigration(plan: Plan): Migration | undefined {
  const files = listFiles();
  const all = locate(plan, files);
  if (all.length === 0) return undefined;
  const toolchain = readToolchain(plan, files);
  const migrations = all.map((folders) => migrate(plan, folders, toolchain));
  const [first, ...others] = migrations;
  replaceScripts(plan);
  if (others.some(({ written }) => written.length > 0))
    plan.leaveToUser('Write the types of the other output folders:', others.map(typesCommand));
  leaveRemains(plan, files, all);
  return { ...first!, written: migrations.flatMap(({ written }) => written) };
}
