import fs from 'node:fs';
import path from 'node:path';
import type { Report } from '../../lib/schema/diagnostics.js';
import type { Module } from '../../lib/schema/model.js';
import { emitModule } from '../emit/module.js';
import { header, type Output } from './output-files.js';
import { nameOutput } from './output-name.js';
import { declaresOnWindow } from './own-window.js';
import { realPath } from './paths.js';
import { projectRootOf } from './project-files.js';
import { resolveImports } from './reference-imports.js';

const depthOf = (folder: string): number => path.resolve(folder).split(path.sep).length;

/** The names of a module's files and folders. A project's own folder is named by whoever clones it. */
function pathsOf(schemas: string[], root: string): string[] {
  const isProject = (folder: string): boolean =>
    path.relative(root, folder) === '' || fs.existsSync(path.join(folder, 'package.json'));
  const folders = schemas.map((schema) => path.dirname(schema)).filter((each) => !isProject(each));
  return [
    ...new Set([...schemas, ...folders].map((each) => path.basename(path.resolve(each)))),
  ].sort();
}

/** `root` is the folder in which the command is run, or would be. */
export function planOutput(
  module: Module,
  { out, root }: { out: string | undefined; root: string },
  report: Report,
): Output {
  const schemas = module.files.map(({ source }) => source.filename);
  const folder =
    out ??
    schemas.map((schema) => path.dirname(schema)).sort((a, b) => depthOf(a) - depthOf(b))[0]!;
  const project = projectRootOf(realPath(root));
  const types = emitModule(module, {
    paths: pathsOf(schemas, root),
    specifiers: resolveImports(module, folder, report),
    isOnWindow: declaresOnWindow(project, module.name),
  });
  return {
    module: module.name,
    schemas,
    ...nameOutput(module.name, schemas, folder, project),
    text: header(folder, schemas) + types,
  };
}
