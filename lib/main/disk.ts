import { OutOfScope, type Disk } from '../access/scopes/disk.js';
import type { NodeRuntime } from '../node/runtime.js';

const LEADS_NOWHERE = ['ENOENT', 'ENOTDIR'];
/** How Windows fails on a drive whose real name it cannot give, such as a RAM disk. */
const NAMELESS_DRIVE = ['EISDIR', 'UNKNOWN'];
/** `SECRET~1.TXT` can be `secret.txtx`, and only Windows' own call would say so. */
const SHORT_NAME = /~\d/;

const codeOf = (error: unknown): string => `${(error as NodeJS.ErrnoException).code}`;

function unlessMissing<Found>(look: () => Found): Found | undefined {
  try {
    return look();
  } catch (error) {
    if (LEADS_NOWHERE.includes(codeOf(error))) return undefined;
    throw new OutOfScope(`the disk answered ${codeOf(error)}`);
  }
}

export function nodeDisk({ fs, path }: Pick<NodeRuntime, 'fs' | 'path'>): Disk {
  const realPath = (given: string): string => {
    try {
      return fs.realpathSync.native(given);
    } catch (error) {
      if (!NAMELESS_DRIVE.includes(codeOf(error)) || SHORT_NAME.test(given)) throw error;
      return fs.realpathSync(given);
    }
  };
  return {
    path,
    realPath: (given) => unlessMissing(() => realPath(given)),
    entryAt: (given) =>
      unlessMissing(() => {
        const stats = fs.lstatSync(given, { throwIfNoEntry: false });
        if (stats?.isSymbolicLink()) return { target: fs.readlinkSync(given) };
        return stats && (stats.isDirectory() ? 'folder' : 'file');
      }),
  };
}
