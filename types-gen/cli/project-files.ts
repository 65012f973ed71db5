import fs from 'node:fs';
import path from 'node:path';
import { parse } from 'jsonc-parser';
import { foldersFrom, packageOf, textOf } from './paths.js';

const OUTPUT_FOLDERS = ['dist', 'out', 'release'];
/** The command may be run in a home directory. */
const MAX_FOLDERS = 20_000;

function entriesOf(folder: string): fs.Dirent[] {
  try {
    return fs.readdirSync(folder, { withFileTypes: true });
  } catch {
    return [];
  }
}

export const filesIn = (folder: string): string[] =>
  entriesOf(folder).flatMap((entry) => (entry.isDirectory() ? [] : path.join(folder, entry.name)));

/** Leaves out hidden folders, installed packages and each package's builds. */
export function filesUnder(root: string, hidden = /^\./): string[] {
  const files: string[] = [];
  const folders = [root];
  for (const folder of folders) {
    const entries = entriesOf(folder);
    const isPackage = entries.some(({ name }) => name === 'package.json');
    const isSetApart = (name: string): boolean =>
      hidden.test(name) || name === 'node_modules' || (isPackage && OUTPUT_FOLDERS.includes(name));
    for (const entry of entries) {
      const child = path.join(folder, entry.name);
      if (!entry.isDirectory()) files.push(child);
      else if (!isSetApart(entry.name) && folders.length < MAX_FOLDERS) folders.push(child);
    }
  }
  return files;
}

/** pnpm also keeps the settings of a lone package in that file, which then lists none, or only ".". */
function listsPackages(yaml: string): boolean {
  const list = /^["']?packages["']?\s*:(.*(?:\r?\n(?:[ \t#-].*)?)*)/m.exec(yaml)?.[1] ?? '';
  return /[\w*]/.test(list.replace(/#.*/g, ''));
}

export const isWorkspace = (folder: string): boolean =>
  listsPackages(textOf(path.join(folder, 'pnpm-workspace.yaml'))) ||
  Boolean(parse(textOf(path.join(folder, 'package.json')))?.workspaces);

/** The workspace or else the package that an absolute folder is in. */
export const projectRootOf = (folder: string): string =>
  foldersFrom(folder).find(isWorkspace) ?? packageOf(folder) ?? folder;
