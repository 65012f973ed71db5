import fs from 'node:fs';
import path from 'node:path';
import type { Plan } from '../plan.js';

export const PEER = '@marshallofsound/ipc';

/** The two arguments of the generator, from the project's folder. */
export interface Folders {
  schemas: string;
  out: string;
}

export interface Manifest {
  type?: string;
  scripts?: Record<string, unknown>;
  dependencies?: Record<string, string>;
  devDependencies?: Record<string, string>;
}

export const readManifest = (plan: Plan): Manifest =>
  JSON.parse(plan.read('package.json')?.replace(/^\ufeff/, '') ?? '{}') as Manifest;

export const rangeOf = (manifest: Manifest, name: string): string | undefined =>
  manifest.dependencies?.[name] ?? manifest.devDependencies?.[name];

/** From the project's folder, with forward slashes. */
export const projectPath = (location: string): string =>
  path.relative('.', location).split(path.sep).join('/') || '.';

export const isFolder = (location: string): boolean =>
  fs.existsSync(location) && fs.statSync(location).isDirectory();

export const isSource = (file: string): boolean => /\.([cm]?[jt]sx?|vue|svelte)$/.test(file);

const NOT_SOURCE = /^(node_modules|dist|out|\.(git|yarn|vite|webpack|cache))$/;

/** The project's own files. Another package inside it is a project of its own. */
export function listFiles(folder = '.'): string[] {
  return fs
    .readdirSync(folder, { withFileTypes: true })
    .flatMap((entry) => {
      const file = path.posix.join(folder, entry.name);
      if (!entry.isDirectory()) return entry.isFile() ? [file] : [];
      const isSkipped = NOT_SOURCE.test(entry.name) || fs.existsSync(`${file}/package.json`);
      return isSkipped ? [] : listFiles(file);
    })
    .sort();
}
