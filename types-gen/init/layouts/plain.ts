import path from 'node:path/posix';
import { parseJson } from '../code/json.js';
import { callsOf, parseScript, pathsIn } from '../code/script.js';
import type { Plan } from '../plan.js';
import {
  existingFiles,
  isBuildOutput,
  packagesOf,
  scriptsNamed,
  stemOf,
  type PackageJson,
} from '../project.js';
import type { Layout } from './layout.js';

const BUNDLERS = /^(vite|webpack|esbuild|rollup|rolldown|parcel|tsup|tsdown|@rspack\/core)$/;

/** The TypeScript that `tsc` turns into `output`. */
function sourceOf(plan: Plan, output: string): string | undefined {
  type Tsconfig = { compilerOptions?: { outDir?: string; rootDir?: string } };
  const { outDir = '.', rootDir } =
    parseJson<Tsconfig>(plan.read('tsconfig.json'))?.compilerOptions ?? {};
  const name = path.relative(outDir, output).replace(/js$/, 'ts');
  return existingFiles(
    (rootDir ? [rootDir] : ['.', 'src']).map((root) => path.join(root, name)),
  ).find((file) => file.endsWith('ts'));
}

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
  const isBundled = Object.keys(packagesOf(manifest)).some((name) => BUNDLERS.test(name));
  const written = isBuildOutput(entry)
    ? undefined
    : existingFiles([entry, ...scriptsNamed(stemOf(entry), `${entry}/index`)])[0];
  const main = (isBundled ? undefined : sourceOf(plan, entry)) ?? written;
  if (!main) return undefined;
  return {
    name: 'a plain Electron app',
    bundler: undefined,
    config: undefined,
    main,
    preloads: [],
    page: pageOf(plan, main),
  };
}
