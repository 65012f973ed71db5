/** What a scope needs of the file system. A test supplies that of another platform. */
export interface Disk {
  /** As in `node:path`. */
  readonly path: {
    readonly sep: string;
    isAbsolute(path: string): boolean;
    resolve(...paths: string[]): string;
    dirname(path: string): string;
    basename(path: string): string;
  };
  /** With every link resolved, and spelt as on disk. Undefined if it leads nowhere. */
  realPath(path: string): string | undefined;
  /** What stands at a path, without following a link in its last part. */
  entryAt(path: string): Entry | undefined;
}

export type Entry = 'folder' | 'file' | { target: string };

/** Thrown with why a value is refused. It completes "it was refused, since ...", for main's eyes only. */
export class OutOfScope {
  constructor(readonly reason: string) {}
}

/** The same disk, which tells `onLook` of each look before it is taken. */
export const watchedDisk = (disk: Disk, onLook: () => void): Disk => ({
  path: disk.path,
  realPath: (path) => (onLook(), disk.realPath(path)),
  entryAt: (path) => (onLook(), disk.entryAt(path)),
});
