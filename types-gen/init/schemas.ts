// The project's schemas, and where their types go.
import path from 'node:path/posix';
import { compile } from '../../lib/schema/compile.js';
import { formatDiagnostic, Report, stopsLoading } from '../../lib/schema/diagnostics.js';
import type { Module } from '../../lib/schema/model.js';
import { OUTPUT_SUFFIX } from '../cli/output-files.js';
import { portablePath } from '../cli/paths.js';
import { planOutput } from '../cli/plan-output.js';
import type { Plan } from './plan.js';
import { isTestFile } from './project.js';
import type { Setup } from './setup.js';
import { SCHEMA_FILE, schemaText } from './starter.js';

export interface Schemas {
  files: string[];
  isNew: boolean;
  modules: Module[];
  /** The folder for `--out`, if the types are not beside the schemas. */
  out: string | undefined;
}

function currentOut(files: string[], schemas: string[]): string | undefined {
  const folders = files
    .filter((file) => file.endsWith(OUTPUT_SUFFIX) && !isTestFile(file))
    .map((file) => path.dirname(file));
  const isBeside = (folder: string): boolean =>
    schemas.some((schema) => path.dirname(schema) === folder);
  return folders.some(isBeside) ? undefined : folders[0];
}

export function loadModules(plan: Plan, files: string[]): Module[] {
  const { modules, diagnostics } = compile(
    files.map((filename) => ({ filename, text: plan.read(filename)! })),
  );
  const errors = diagnostics.filter(stopsLoading).map((each) => formatDiagnostic(each));
  if (errors.length === 0) return modules;
  throw new Error(
    `Nothing was changed. Fix the schema, then run eipc init again.\n\n${errors.join('\n\n')}`,
  );
}

/** Only a project with no schema gets the example. */
export function findOrWriteSchemas({ plan, layout, files: all }: Setup): Schemas {
  const found = all.filter((file) => file.endsWith('.eipc') && !isTestFile(file));
  const isNew = found.length === 0;
  if (isNew) plan.create(SCHEMA_FILE, schemaText(layout.origin), 'the schema');
  const files = isNew ? [SCHEMA_FILE] : found;
  return {
    files,
    isNew,
    modules: loadModules(plan, files),
    out: isNew ? undefined : currentOut(all, files),
  };
}

/** The files that `eipc types` will write. */
export const declarationsOf = (modules: Module[], out: string | undefined): string[] =>
  modules.map((module) =>
    portablePath('.', planOutput(module, { out, root: '.' }, new Report()).file),
  );
