import { decodeSource, MAX_SOURCE_BYTES, type Source } from '../schema/source.js';
import { requireNode } from './runtime.js';

/** The `.eipc` files in a folder, in a fixed order. Hidden ones are editors' lock and swap files. */
export function listSchemaFiles(folder: string, recursive = true): string[] {
  const { fs, path } = requireNode();
  return fs
    .readdirSync(folder, { withFileTypes: true })
    .filter(({ name }) => !name.startsWith('.') && name !== 'node_modules')
    .flatMap((entry) => {
      const file = path.join(folder, entry.name);
      if (entry.isDirectory()) return recursive ? listSchemaFiles(file) : [];
      return entry.name.endsWith('.eipc') ? [file] : [];
    })
    .sort();
}

/** A file stands for itself, and a folder for the schemas below it. */
export function expandSchemaPath(location: string): string[] {
  if (!requireNode().fs.statSync(location).isDirectory()) return [location];
  const files = listSchemaFiles(location);
  if (files.length === 0) throw new Error(`There is no .eipc file in ${location}.`);
  return files;
}

export function readSchemaFile(file: string): Source {
  const { fs, util } = requireNode();
  if (fs.statSync(file).size > MAX_SOURCE_BYTES) {
    throw new Error(`${file} is over 8 MiB. Split it into several files.`);
  }
  // jsdom has no global TextDecoder.
  return decodeSource(file, fs.readFileSync(file), util.TextDecoder);
}
