// What is wrong with a path by its text alone, which is judged before any disk is touched.
import { whyOddOnWindows } from '../../schema/resources/file-names.js';
import { OutOfScope, type Disk } from './disk.js';

const MAX_PATH_LENGTH = 4096;
const MAX_NAMES = 128;

/** `C:a` and `\a` depend on the process's current folder or drive. */
const HALF_ABSOLUTE = /^([a-z]:(?![\\/])|[\\/](?![\\/]))/i;

function checkForWindows(sent: string): void {
  if (HALF_ABSOLUTE.test(sent)) throw new OutOfScope('it is neither absolute nor relative');
  for (const name of sent.replace(/^[a-z]:/i, '').split(/[\\/]/)) {
    const expected = name === '.' || name === '..' ? undefined : whyOddOnWindows(name);
    if (expected) throw new OutOfScope(`each of its parts must be ${expected}`);
  }
}

export function checkPathText(sent: string, { path: { sep } }: Disk): void {
  if (sent === '' || sent.includes('\0')) throw new OutOfScope('it is empty or holds a NUL');
  if (sent.length > MAX_PATH_LENGTH)
    throw new OutOfScope(`it has over ${MAX_PATH_LENGTH} characters`);
  if (sent.split(sep === '/' ? sep : /[\\/]/, MAX_NAMES + 1).length > MAX_NAMES)
    throw new OutOfScope(`it has over ${MAX_NAMES} parts`);
  if (sep !== '/') checkForWindows(sent);
}

/** Whether a disk may take two paths for one. Only the disk can say that it does. */
export const folded = (path: string): string => path.normalize().toLowerCase();

/** Whether `test` holds for the path, or for a folder that it lies in. */
export function someAncestor(
  { path }: Disk,
  start: string,
  test: (ancestor: string) => boolean,
): boolean {
  for (let current = start; !test(current);) {
    const folder = path.dirname(current);
    if (folder === current) return false;
    current = folder;
  }
  return true;
}
