import type { Disk } from './disk.js';
import { folded, someAncestor } from './path-text.js';

/** A granted folder or file, with the links resolved that led to it then. */
export interface Root {
  real: string;
  /** Counts up through the grants of all scopes. */
  order: number;
  /** Unknown while nothing stands there. */
  isFile?: boolean;
}

/** A key stays for as long as one of those who added it has not taken it back. */
class CountedMap<Value> {
  readonly #entries = new Map<string, { value: Value; count: number }>();

  get size(): number {
    return this.#entries.size;
  }

  get(key: string): Value | undefined {
    return this.#entries.get(key)?.value;
  }

  /** Gives the function that takes it back, which must be called once at most. */
  add(key: string, value: Value): () => void {
    const entry = this.#entries.get(key) ?? { value, count: 0 };
    this.#entries.set(key, entry);
    entry.count++;
    return () => void (--entry.count === 0 && this.#entries.delete(key));
  }

  find(test: (value: Value) => boolean): Value | undefined {
    for (const { value } of this.#entries.values()) if (test(value)) return value;
    return undefined;
  }
}

/** What does not exist yet counts as a folder, until a file appears there. */
export function isFolder(root: Root, disk: Disk): boolean {
  if (root.isFile === undefined) {
    const entry = disk.entryAt(root.real);
    if (entry) root.isFile = entry !== 'folder';
  }
  return !root.isFile;
}

/** Electron's `fs` would look inside, and follow the archive's own links wherever they lead. */
const isArchive = (path: string, disk: Disk): boolean =>
  /\.asar$/i.test(path) && disk.entryAt(path) !== 'folder';

/** What one name grants to one window, or to all. */
export class Scope {
  readonly #roots = new CountedMap<Root>();
  /** Each root as it was granted and as it resolved, folded. */
  readonly #spellings = new CountedMap<true>();
  readonly #origins = new CountedMap<true>();

  get hasPaths(): boolean {
    return this.#roots.size > 0;
  }

  get hasOrigins(): boolean {
    return this.#origins.size > 0;
  }

  addPath(given: string, root: Root): () => void {
    const removers = [
      this.#roots.add(root.real, root),
      ...[given, root.real].map((path) => this.#spellings.add(folded(path), true)),
    ];
    return () => removers.forEach((remove) => remove());
  }

  addOrigin(origin: string): () => void {
    return this.#origins.add(origin, true);
  }

  hasOrigin(origin: string): boolean {
    return this.#origins.get(origin) === true;
  }

  firstFolder(disk: Disk): Root | undefined {
    return this.#roots.find((root) => isFolder(root, disk));
  }

  /** By the text alone. */
  mayHold(absolute: string, disk: Disk): boolean {
    return someAncestor(disk, folded(absolute), (each) => this.#spellings.get(each) === true);
  }

  holds(real: string, disk: Disk): boolean {
    let isInArchive = false;
    return someAncestor(disk, real, (each) => {
      isInArchive ||= each !== real && isArchive(each, disk);
      const root = this.#roots.get(each);
      return root !== undefined && !isInArchive && (each === real || isFolder(root, disk));
    });
  }
}
