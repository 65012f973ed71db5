import { OutOfScope, type Disk } from '../access/scopes/disk.js';
import { requireNode, type NodeRuntime } from '../node/runtime.js';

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
    if (error instanceof OutOfScope) throw error;
    throw new OutOfScope(`the disk answered ${codeOf(error)}`);
  }
}

/** Text with U+FFFD in place of the odd bytes would name another file, which may be a link. */
function exactText(bytes: Buffer): string {
  const text = bytes.toString();
  if (!text.includes('\ufffd')) return text;
  if (bytes.equals(new (requireNode().util.TextEncoder)().encode(text))) return text;
  throw new OutOfScope('it leads to a name that is not valid Unicode');
}

export function nodeDisk({ fs, path }: Pick<NodeRuntime, 'fs' | 'path'>): Disk {
  const realPath = (given: string): Buffer => {
    try {
      return fs.realpathSync.native(given, 'buffer');
    } catch (error) {
      if (!NAMELESS_DRIVE.includes(codeOf(error)) || SHORT_NAME.test(given)) throw error;
      return fs.realpathSync(given, 'buffer');
    }
  };
  return {
    path,
    realPath: (given) => unlessMissing(() => exactText(realPath(given))),
    entryAt: (given) =>
      unlessMissing(() => {
        const stats = fs.lstatSync(given, { throwIfNoEntry: false });
        if (stats?.isSymbolicLink()) return { target: exactText(fs.readlinkSync(given, 'buffer')) };
        return stats && (stats.isDirectory() ? 'folder' : 'file');
      }),
  };
}
