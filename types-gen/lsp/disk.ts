import fs from 'node:fs';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { readSchemaFile } from '../../lib/node/schema-files.js';
import type { Source } from '../../lib/schema/source.js';
import { listProject, type Project } from './projects.js';

export interface SavedFile {
  identity: string;
  /** Changes whenever the file does. */
  stamp: string;
  source: Source;
}

/** Undefined for an untitled document, or one that an editor shows from its history. */
export function pathOf(uri: string): string | undefined {
  try {
    return fileURLToPath(uri);
  } catch {
    return undefined;
  }
}

/** The same for a file however it is reached: by a link, or with its drive in another case. */
export function identityOf(file: string): string {
  try {
    return fs.realpathSync.native(file);
  } catch {
    return file;
  }
}

/** The schemas of a project as saved. One that has not changed since `earlier` is not read again. */
export function readProject(project: Project, earlier: SavedFile[] = []): SavedFile[] {
  const known = new Map(earlier.map((saved) => [saved.stamp, saved]));
  return listProject(project).flatMap((file) => {
    try {
      const stats = fs.statSync(file);
      if (!stats.isFile()) return [];
      const stamp = [file, stats.ino, stats.size, stats.mtimeMs, stats.ctimeMs].join();
      return (
        known.get(stamp) ?? {
          identity: identityOf(file),
          stamp,
          source: { filename: pathToFileURL(file).href, text: readSchemaFile(file).text },
        }
      );
    } catch {
      // A broken link, or a file that is locked or too large, belongs to no module that we know.
      return [];
    }
  });
}
