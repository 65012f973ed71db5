// What is in the current folder.
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path/posix';
import { isFile, portablePath } from '../cli/paths.js';
import { filesUnder } from '../cli/project-files.js';
import { parseJson } from './code/json.js';
import { SCRIPT_EXTENSIONS } from './code/script.js';
import type { Plan } from './plan.js';

export interface PackageJson {
  main?: string;
  type?: string;
  scripts?: Record<string, unknown>;
  dependencies?: Record<string, string>;
  devDependencies?: Record<string, string>;
  build?: { files?: unknown };
}

export const readPackageJson = (plan: Plan): PackageJson =>
  parseJson(plan.read('package.json')) ?? {};

export const packagesOf = (manifest: PackageJson): Record<string, string> => ({
  ...manifest.devDependencies,
  ...manifest.dependencies,
});

const BUNDLERS = /^(vite|webpack|esbuild|rollup|rolldown|parcel|tsup|tsdown|@rspack\/core)$/;

export const hasBundler = (manifest: PackageJson): boolean =>
  Object.keys(packagesOf(manifest)).some((name) => BUNDLERS.test(name));

/** The major version that package.json asks for. A tag such as "latest" counts as the newest. */
export const majorOf = (manifest: PackageJson, name: string): number =>
  Number(/^\D{0,2}(\d+)/.exec(packagesOf(manifest)[name] ?? '')?.[1] ?? Infinity);

const BUILD_OUTPUT = ['dist', 'out', 'build', 'release', 'coverage'];

export const isBuildOutput = (file: string): boolean =>
  /(^|\/)\.|^dist-[^/]*\//.test(file) || BUILD_OUTPUT.includes(file.split('/')[0]!);

/** Other hidden folders may hold the app's build scripts. */
const TOOLS_FOLDER = /^\.(git|yarn|vite|webpack|cache)$/;

/** The project's own files. Another package inside it is a project of its own. */
export function listFiles(): string[] {
  const files = filesUnder('.', TOOLS_FOLDER).map((file) => portablePath('.', file));
  const packages = files.flatMap((file) => /^(.+\/)package\.json$/.exec(file)?.[1] ?? []);
  return files
    .filter((file) => isFile(file) && !packages.some((folder) => file.startsWith(folder)))
    .sort();
}

/** Without what Git ignores and does not track, which is some tool's output. */
export function withoutIgnored(files: string[]): string[] {
  const { stdout } = spawnSync('git', ['check-ignore', '-z', '--stdin'], {
    input: files.join('\0'),
    encoding: 'utf8',
    maxBuffer: Infinity,
  });
  const ignored = new Set(stdout?.split('\0'));
  return files.filter((file) => !ignored.has(file));
}

export const scriptsNamed = (...stems: string[]): string[] =>
  stems.flatMap((stem) => SCRIPT_EXTENSIONS.map((extension) => `${stem}.${extension}`));

/** Those of the paths, read from `folder`, that are files inside the project. */
export function existingFiles(paths: string[], folder = '.'): string[] {
  const files = paths.map((each) => path.join(folder, each));
  return [...new Set(files)].filter((file) => !file.startsWith('../') && isFile(file));
}

export const firstScript = (...stems: string[]): string | undefined =>
  existingFiles(scriptsNamed(...stems))[0];

export const stemOf = (file: string): string => file.replace(/\.\w+$/, '');

/** A path for a new script that hides no file or folder from an import, whatever the disk's case. */
export function freeScriptPath(
  plan: Plan,
  folder: string,
  name: string,
  extension: string,
): string {
  const taken = [
    ...fs.readdirSync(folder),
    ...plan.changes.map(({ file }) => path.relative(folder, file)),
  ].map((each) => stemOf(each).toLowerCase());
  let stem = name;
  for (let number = 2; taken.includes(stem); number++) stem = `${name}-${number}`;
  return path.join(folder, stem + extension);
}

/** How `from` names `to` in an import or a tag. */
export function relativeTo(from: string, to: string): string {
  const relative = path.relative(path.dirname(from), to);
  return relative.startsWith('../') ? relative : `./${relative}`;
}

export const isTestFile = (file: string): boolean =>
  /(^|\/)(tests?|__tests__|fixtures|e2e)\/|\.(test|spec|stories)\./.test(file);

export const isToolConfig = (file: string): boolean => /\.config\.\w+$/.test(file);
