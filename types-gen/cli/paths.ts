import fs from 'node:fs';
import path from 'node:path';

/** With forward slashes, the same on every system. It is absolute if `to` is on another drive. */
export const portablePath = (from: string, to: string): string =>
  path.relative(from, to).split(path.sep).join('/');

export function isFile(file: string): boolean {
  try {
    return fs.statSync(file).isFile();
  } catch {
    return false;
  }
}

/** One path for each file, whatever links lead to it. The file need not exist. */
export function realPath(file: string): string {
  try {
    return fs.realpathSync.native(file);
  } catch {
    const absolute = path.resolve(file);
    const parent = path.dirname(absolute);
    return parent === absolute ? absolute : path.join(realPath(parent), path.basename(absolute));
  }
}

/** A folder and those above it, nearest first. */
export function foldersFrom(folder: string): string[] {
  const parent = path.dirname(folder);
  return parent === folder ? [folder] : [folder, ...foldersFrom(parent)];
}

export const packageOf = (folder: string): string | undefined =>
  foldersFrom(folder).find((each) => isFile(path.join(each, 'package.json')));

/** Empty for a file that is gone or locked. */
export function textOf(file: string): string {
  try {
    return fs.readFileSync(file, 'utf8').replace(/^\ufeff/, '');
  } catch {
    return '';
  }
}
