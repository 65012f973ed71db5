// Which files on disk may merge with a schema: those of its own project.
import fs from 'node:fs';
import path from 'node:path';

export interface Project {
  root: string;
  /** False for a lone file, whose folder might be the whole home directory. */
  recursive: boolean;
}

/** Apps read their schema at run time, so builds hold copies that would all be duplicates. */
const OUTPUT_FOLDERS = ['dist', 'out', 'build', 'release'];
const MAX_FOLDERS = 20_000;

const isHidden = (name: string): boolean => name.startsWith('.') || name === 'node_modules';
const isPackage = (folder: string): boolean => fs.existsSync(path.join(folder, 'package.json'));

function isSetApart(folder: string, root: string): boolean {
  const name = path.basename(folder);
  return isHidden(name) || (OUTPUT_FOLDERS.includes(name) && path.dirname(folder) === root);
}

function foldersAbove(file: string): string[] {
  const parent = path.dirname(file);
  return parent === file ? [] : [parent, ...foldersAbove(parent)];
}

/** The nearest package, else the nearest workspace folder, else the file's own folder. */
export function projectOf(file: string, workspaceFolders: string[]): Project {
  const above = foldersAbove(file);
  const root =
    above.find(isPackage) ??
    above.find((folder) => workspaceFolders.some((each) => path.relative(each, folder) === ''));
  if (root === undefined) return { root: path.dirname(file), recursive: false };
  const apart = above.slice(0, above.indexOf(root)).find((folder) => isSetApart(folder, root));
  return { root: apart ?? root, recursive: true };
}

function entriesOf(folder: string): fs.Dirent[] {
  try {
    return fs.readdirSync(folder, { withFileTypes: true });
  } catch {
    // A folder that is gone or locked should not cost the user the others.
    return [];
  }
}

/** Breadth first, so that a huge tree loses only its deepest folders. */
export function listProject({ root, recursive }: Project): string[] {
  const files: string[] = [];
  const folders = [root];
  for (const folder of folders) {
    const entries = entriesOf(folder);
    if (folder !== root && entries.some(({ name }) => name === 'package.json')) continue;
    for (const entry of entries) {
      const child = path.join(folder, entry.name);
      if (entry.isDirectory()) {
        if (recursive && folders.length < MAX_FOLDERS && !isSetApart(child, root))
          folders.push(child);
      } else if (entry.name.endsWith('.eipc') && !isHidden(entry.name)) files.push(child);
    }
  }
  return files;
}
