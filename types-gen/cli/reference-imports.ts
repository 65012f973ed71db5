import path from 'node:path';
import type { Report } from '../../lib/schema/diagnostics.js';
import { referenceSetting, type Module } from '../../lib/schema/model.js';
import { isFile, portablePath } from './paths.js';

const EXTENSIONS = [
  '.ts',
  '.tsx',
  '.d.ts',
  '.mts',
  '.d.mts',
  '.cts',
  '.d.cts',
  '.js',
  '.jsx',
  '.mjs',
  '.cjs',
];

/** The file that TypeScript takes an import of this path to mean. */
export function findImported(target: string): string | undefined {
  const stems = [target.replace(/\.[cm]?[jt]sx?$/, ''), path.join(target, 'index')];
  return stems.flatMap((stem) => EXTENSIONS.map((extension) => stem + extension)).find(isFile);
}

/** Ends in .js, which TypeScript follows under both `bundler` and `nodenext`. */
function specifierFor(file: string, folder: string): string {
  const relative = portablePath(folder, file).replace(/(?:\.d)?\.([cm]?)[jt]sx?$/, '.$1js');
  return relative.startsWith('../') || path.isAbsolute(relative) ? relative : `./${relative}`;
}

/** By reference name, what a declaration file in `folder` must import. */
export function resolveImports(
  module: Module,
  folder: string,
  report: Report,
): Map<string, string> {
  const specifiers = new Map<string, string>();
  for (const declaration of module.declarations.values()) {
    if (declaration.kind !== 'zod_reference') continue;
    const { name } = declaration;
    const written = referenceSetting(declaration, 'import');
    if (!written.startsWith('.') && !path.isAbsolute(written)) {
      specifiers.set(name.text, written);
      continue;
    }
    // The code generator reads the path from the folder that it writes its types to.
    const bases = [path.dirname(name.source.filename), path.join(folder, '_internal/common')];
    const targets = bases.map((base) => path.resolve(base, written));
    const file = targets.map(findImported).find(Boolean);
    if (file) specifiers.set(name.text, specifierFor(file, folder));
    else {
      const tried = targets.map((target) => portablePath('.', target)).join(' or ');
      report.warn(
        name,
        `There is no file at ${tried}, so "${name.text}" is typed as unknown. Give its path from the schema's folder.`,
      );
    }
  }
  return specifiers;
}
