// Which source `tsc` turns into a given file, in one project or in several with references.
import path from 'node:path';
import { isFile, portablePath, realPath } from '../../cli/paths.js';
import { filesUnder } from '../../cli/project-files.js';
import { createMatcher, findTsconfigs, type Tsconfig } from '../../cli/tsconfigs.js';
import type { PackageJson } from '../project.js';

/** Beside a bundler, `tsc` often only checks. */
export const isBuiltByTsc = ({ scripts }: PackageJson): boolean =>
  Object.values(scripts ?? {}).some((script) =>
    /(^|[\s"'&;])tsc(-watch)?\b(?![^&;|]*--noEmit)/.test(String(script)),
  );

/** Without `rootDir`, it depends on the version of `tsc`: the tsconfig's folder, or the one that all sources share. */
function rootsOf(tsconfig: Tsconfig, files: string[]): string[] {
  const folder = path.dirname(tsconfig.file);
  const { rootDir } = tsconfig.config.compilerOptions ?? {};
  if (rootDir) return [path.resolve(folder, rootDir)];
  const sources = files
    .filter((file) => /(?<!\.d)\.[cm]?tsx?$/.test(file))
    .filter(createMatcher(tsconfig));
  let shared = path.dirname(sources[0] ?? tsconfig.file);
  while (sources.some((file) => path.relative(shared, file).startsWith('..')))
    shared = path.dirname(shared);
  return [folder, shared];
}

export function sourceOf(output: string): string | undefined {
  const project = realPath('.');
  const files = filesUnder(project);
  const sources = findTsconfigs(project, files).flatMap((tsconfig) => {
    const { outDir, noEmit, emitDeclarationOnly } = tsconfig.config.compilerOptions ?? {};
    if (noEmit || emitDeclarationOnly) return [];
    const name = path.resolve(project, output).replace(/js$/, 'ts');
    if (outDir === undefined) return [name].filter(createMatcher(tsconfig));
    const inside = path.relative(path.resolve(tsconfig.file, '..', outDir), name);
    if (inside.startsWith('..')) return [];
    return rootsOf(tsconfig, files).map((root) => path.join(root, inside));
  });
  return sources
    .filter((file) => file.endsWith('ts') && isFile(file))
    .map((file) => portablePath(project, file))
    .find((file) => !file.startsWith('../'));
}
