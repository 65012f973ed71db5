import fs from 'node:fs';
import path from 'node:path';
import { stringLiteral } from '../emit/syntax.js';
import { portablePath } from './reference-imports.js';

export const OUTPUT_SUFFIX = '.eipc.d.ts';
const MARK = '// Written by `eipc types`. Change the schema, not this file.';
const SOURCE_LINE = /^\/\/ Schema: (".*")$/gm;

export function header(folder: string, schemas: string[]): string {
  const sources = schemas.map(
    (schema) => `// Schema: ${stringLiteral(portablePath(folder, schema))}`,
  );
  return [MARK, ...sources, '/* eslint-disable */', '', ''].join('\n');
}

export type Existing = { kind: 'none' | 'foreign' } | { kind: 'ours'; text: string };

export function readExisting(file: string): Existing {
  const stats = fs.lstatSync(file, { throwIfNoEntry: false });
  if (!stats) return { kind: 'none' };
  // Git or an editor may have changed the line ends or added a BOM.
  const text = stats.isFile() ? fs.readFileSync(file, 'utf8').replace(/^\ufeff|\r(?=\n)/g, '') : '';
  return text.startsWith(MARK) ? { kind: 'ours', text } : { kind: 'foreign' };
}

/** A compiler that is watching never sees half a file. */
export function writeAtomically(file: string, text: string): void {
  const temporary = `${file}.${crypto.randomUUID()}.tmp`;
  fs.mkdirSync(path.dirname(file), { recursive: true });
  try {
    fs.writeFileSync(temporary, text, { flag: 'wx' });
    fs.renameSync(temporary, file);
  } finally {
    fs.rmSync(temporary, { force: true });
  }
}

/** Our files in `folder` whose module is no more: their schemas are gone, or now hold another. */
export function findOrphans(folder: string, outputs: string[], schemas: string[]): string[] {
  const isAmong = (files: string[], file: string): boolean =>
    files.some((each) => path.relative(each, file) === '');
  return (fs.existsSync(folder) ? fs.readdirSync(folder) : [])
    .map((name) => path.join(folder, name))
    .filter((file) => {
      const existing =
        file.endsWith(OUTPUT_SUFFIX) && !isAmong(outputs, file) ? readExisting(file) : undefined;
      if (existing?.kind !== 'ours') return false;
      const sources = [...existing.text.matchAll(SOURCE_LINE)].map(([, json]) =>
        path.join(folder, JSON.parse(json!) as string),
      );
      // A file copied from another repository names a folder that was never here, and stays.
      const isGone = (source: string): boolean =>
        !fs.existsSync(source) &&
        schemas.some((schema) => path.relative(path.dirname(schema), path.dirname(source)) === '');
      return (
        sources.length > 0 && sources.every((source) => isAmong(schemas, source) || isGone(source))
      );
    });
}
