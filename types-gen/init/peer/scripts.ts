import { applyEdits, modify } from 'jsonc-parser';
import { listSchemaFiles } from '../../../lib/node/schema-files.js';
import type { Plan } from '../plan.js';
import { readPackageJson } from '../project.js';
import { isFolder, projectPath, type Folders } from './project.js';

const ARGUMENT = String.raw`"[^"]+"|'[^']+'|[^\s"'&|;<>()]+`;
const WATCH = String.raw`(?:\s+--watch)?`;
const COMMAND = new RegExp(
  String.raw`(?<![^\s"'&|;(])((?:\./)?node_modules/\.bin/)?generate-ipc${WATCH}\s+(${ARGUMENT})${WATCH}\s+(${ARGUMENT})`,
  'g',
);

const pathIn = (argument: string): string => projectPath(argument.replace(/^["']|["']$/g, ''));

/** A script may be named generate-ipc too, as in `run-s generate-ipc lint build`. */
const holdsSchemas = (argument: string): boolean =>
  isFolder(pathIn(argument)) && listSchemaFiles(pathIn(argument)).length > 0;

export const scriptsOf = (plan: Plan): [name: string, script: string][] =>
  Object.entries(readPackageJson(plan).scripts ?? {}).filter(
    (entry): entry is [string, string] => typeof entry[1] === 'string',
  );

export const foldersInScripts = (plan: Plan): Folders[] =>
  scriptsOf(plan)
    .flatMap(([, script]) => [...script.matchAll(COMMAND)])
    .filter(([, , schemas]) => holdsSchemas(schemas!))
    .map(([, , schemas, out]) => ({ schemas: pathIn(schemas!), out: pathIn(out!) }));

export function replaceScripts(plan: Plan): void {
  for (const [name, script] of scriptsOf(plan)) {
    const replaced = script.replace(
      COMMAND,
      (command, folder: string = '', schemas: string, out: string) =>
        holdsSchemas(schemas)
          ? `${folder}eipc types ${schemas} --out ${out}${/\s--watch\s/.test(command) ? ' --watch' : ''}`
          : command,
    );
    if (replaced === script) continue;
    const text = plan.read('package.json')!;
    const edits = modify(text, ['scripts', name], replaced, {});
    plan.write('package.json', applyEdits(text, edits), `"${name}" runs eipc types`);
  }
}
