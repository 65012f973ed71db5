import { OutOfScope, type Disk } from './disk.js';

/** As many as Linux follows. */
const MAX_LINKS = 40;

const unresolvable = (): OutOfScope => new OutOfScope('its links cannot be resolved');

/** Unlike `path.join`, this leaves a ".." for the disk to read, since a link may stand before it. */
function joined({ path: { sep } }: Disk, folder: string, names: string[]): string {
  return names.length === 0 ? folder : folder + (folder.endsWith(sep) ? '' : sep) + names.join(sep);
}

function linkedPath(disk: Disk, link: string, target: string): string {
  const { path } = disk;
  const folder = disk.realPath(path.dirname(link));
  if (folder === undefined) throw unresolvable();
  // Windows does read ".." by the text.
  if (path.sep !== '/') return path.resolve(folder, target);
  // With a slash at its end, a link would be followed rather than seen.
  const name = target.replace(/(?<=[^/])\/+$/, '');
  return path.isAbsolute(name) ? name : joined(disk, folder, [name]);
}

/** Where a write to this path would land, also if the path, or a link's target, does not exist yet. */
export function resolveLinks(disk: Disk, absolute: string): string {
  const existing = disk.realPath(absolute);
  if (existing !== undefined) return existing;
  const missing: string[] = [];
  for (let current = absolute, links = 0; links <= MAX_LINKS;) {
    const entry = disk.entryAt(current);
    if (entry === undefined) {
      const [folder, name] = [disk.path.dirname(current), disk.path.basename(current)];
      if (folder === current || name === '..') break;
      if (name !== '.') missing.unshift(name);
      current = folder;
      continue;
    }
    const real = disk.realPath(current);
    if (real !== undefined) return joined(disk, real, missing);
    if (typeof entry === 'string') break;
    current = linkedPath(disk, current, entry.target);
    links++;
  }
  throw unresolvable();
}
