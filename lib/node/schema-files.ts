import fs from 'node:fs';
import path from 'node:path';
import { decodeSource, MAX_SOURCE_BYTES, type Source } from '../schema/source.js';

/** The `.eipc` files in a folder, in a fixed order. Hidden ones are editors' lock and swap files. */
export function listSchemaFiles(folder: string, recursive = true): string[] {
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
  if (!fs.statSync(location).isDirectory()) return [location];
  const files = listSchemaFiles(location);
  if (files.length === 0) throw new Error(`There is no .eipc file in ${location}.`);
  return files;
}

export function readSchemaFile(file: string): Source {
  if (fs.statSync(file).size > MAX_SOURCE_BYTES) {
    throw new Error(`${file} is over 8 MiB. Split it into several files.`);
  }
  return decodeSource(file, fs.readFileSync(file));
}
