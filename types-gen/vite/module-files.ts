// An import names one file, but a module is checked and typed as a whole.
import path from 'node:path';
import { readSchemaFile } from '../../lib/node/schema-files.js';
import { Report } from '../../lib/schema/diagnostics.js';
import { parseFile } from '../../lib/schema/parse/file.js';
import { defaultSchemasIn } from '../cli/inputs.js';
import { isFile } from '../cli/paths.js';
import { listProject, projectOf } from '../lsp/projects.js';

export interface ModuleFiles {
  files: string[];
  /** Those too that an edit could make part of the module. */
  candidates: string[];
}

function outline(file: string): { module: string | undefined; names: string[] } {
  const { module, declarations } = parseFile(readSchemaFile(file), new Report());
  return { module: module?.text, names: declarations.map(({ name }) => name.text) };
}

/** The files that one run of `eipc types` would take with this one, and the project's others. */
function surroundings(file: string, named: string[]): { near: string[]; far: string[] } {
  if (named.includes(file)) return { near: named, far: [] };
  const project = projectOf(file, []);
  const all = listProject(project).filter((each) => !named.includes(each));
  const defaults = defaultSchemasIn(project.root);
  const near = defaults.includes(file)
    ? defaults
    : all.filter((each) => path.dirname(each) === path.dirname(file));
  return { near, far: all.filter((each) => !near.includes(each)) };
}

export function findModuleFiles(file: string, named: string[]): ModuleFiles {
  const { near, far } = surroundings(file, named);
  const { module } = outline(file);
  // A neighbour whose first line is half typed may be of this module, which is partial without it.
  const neighbours = near.filter(
    (each) => isFile(each) && (outline(each).module ?? module) === module,
  );
  const files = new Set([file, ...neighbours]);
  const declared = new Set([...files].flatMap((each) => outline(each).names));
  for (const each of far.filter(isFile)) {
    const other = outline(each);
    // Far away, a file that declares a name again is a copy or a fixture.
    if (!module || other.module !== module || other.names.some((name) => declared.has(name)))
      continue;
    files.add(each);
    for (const name of other.names) declared.add(name);
  }
  return { files: [...files].sort(), candidates: [...new Set([...files, ...near])] };
}
