import path from 'node:path/posix';
import { callsOf, parseScript, pathsIn } from '../code/script.js';
import type { Plan } from '../plan.js';
import {
  existingFiles,
  hasBundler,
  isBuildOutput,
  scriptsNamed,
  stemOf,
  type PackageJson,
} from '../project.js';
import { entryOfVitePage, type Layout } from './layout.js';
import { isBuiltByTsc, sourceOf } from './tsc.js';

function pageOf(plan: Plan, main: string): string | undefined {
  const script = parseScript(main, plan.read(main));
  const calls = script ? ['loadFile', 'loadURL'].flatMap((name) => callsOf(script.tree, name)) : [];
  const named = calls.flatMap(([file]) => pathsIn(file)).filter((file) => /\.html?$/.test(file));
  return [...existingFiles(named, path.dirname(main)), ...existingFiles(named)].find(
    (file) => !isBuildOutput(file),
  );
}

/** An app that Electron runs as it is written, or as `tsc` writes it. Build output is never edited. */
export function plainLayout(plan: Plan, manifest: PackageJson): Layout | undefined {
  const entry = path.normalize(manifest.main ?? 'index.js');
  const written = isBuildOutput(entry)
    ? undefined
    : existingFiles([entry, ...scriptsNamed(stemOf(entry), `${entry}/index`)])[0];
  const compiled = !hasBundler(manifest) || isBuiltByTsc(manifest) ? sourceOf(entry) : undefined;
  const main = compiled ?? written;
  if (!main) return undefined;
  const folder = path.dirname(entry);
  return {
    name: 'a plain Electron app',
    bundler: undefined,
    config: undefined,
    main,
    preloads: [],
    page: entryOfVitePage(plan) ?? pageOf(plan, main),
    output: main.startsWith(`${folder}/`) ? undefined : folder,
  };
}
