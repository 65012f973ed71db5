import fs from 'node:fs';
import path from 'node:path';
import { stringLiteral } from '../emit/syntax.js';
import { portablePath, realPath } from './paths.js';

export const OUTPUT_SUFFIX = '.eipc.d.ts';
const MARK = '// Written by `eipc types`. Change the schema, not this file.';
const SOURCE_LINE = /^\/\/ Schema: (".*")$/gm;

export interface Output {
  module: string;
  schemas: string[];
  file: string;
  text: string;
  /** What is wrong with its name, if anything. */
  warning?: string | undefined;
}

export function header(folder: string, schemas: string[]): string {
  const sources = schemas.map(
    (schema) => `// Schema: ${stringLiteral(portablePath(folder, schema))}`,
  );
  return [MARK, ...sources, '/* eslint-disable */', '', ''].join('\n');
}

export type Existing = { kind: 'none' | 'foreign' } | { kind: 'ours'; text: string };

export function recognize(content: string): Existing {
  // Git, an editor or a formatter may have changed the line ends, or added a BOM or a pragma.
  const text = content.replace(/\r\n?/g, '\n').replace(/^\ufeff?(\/\*\* @format \*\/\s*)?/, '');
  return text.startsWith(MARK) ? { kind: 'ours', text } : { kind: 'foreign' };
}

export function readExisting(file: string): Existing {
  const stats = fs.lstatSync(file, { throwIfNoEntry: false });
  if (!stats) return { kind: 'none' };
  return recognize(stats.isFile() ? fs.readFileSync(file, 'utf8') : '');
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

const namesIn = (folder: string): string[] => (fs.existsSync(folder) ? fs.readdirSync(folder) : []);

/** On a disk that ignores case, the file of another spelling that holds this one's place. */
export function findOtherSpelling(file: string): string | undefined {
  const [folder, name] = [path.dirname(file), path.basename(file)];
  const names = namesIn(folder);
  if (names.includes(name) || !fs.existsSync(file)) return undefined;
  const other = names.find((each) => each.toLowerCase() === name.toLowerCase());
  return other && path.join(folder, other);
}

/** The schemas that a file of ours was made from. None for any other file. */
export function sourcesOf(file: string): string[] {
  const existing = readExisting(file);
  return [...(existing.kind === 'ours' ? existing.text : '').matchAll(SOURCE_LINE)]
    .map(([, json]) => path.resolve(path.dirname(file), JSON.parse(json!) as string))
    .map((source) => realPath(findOtherSpelling(source) ?? source));
}

/** Our files in `folder` whose module is no more: their schemas are gone, or now hold another. */
export function findOrphans(folder: string, outputs: Output[], schemas: string[]): string[] {
  const current = outputs
    .filter(({ file }) => realPath(path.dirname(file)) === realPath(folder))
    .map(({ file }) => path.basename(file));
  const known = schemas.map(realPath);
  // A file copied from another repository names a folder that was never here, and stays.
  const isGone = (source: string): boolean =>
    !fs.existsSync(source) && known.some((schema) => path.dirname(schema) === path.dirname(source));
  return namesIn(folder)
    .filter((name) => name.endsWith(OUTPUT_SUFFIX) && !current.includes(name))
    .map((name) => path.join(folder, name))
    .filter((file) => {
      const sources = sourcesOf(file);
      return sources.length > 0 && sources.every((each) => known.includes(each) || isGone(each));
    });
}
