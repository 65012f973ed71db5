// Brings the declaration files on disk in line with the schemas, or says how they differ.
import fs from 'node:fs';
import path from 'node:path';
import { findLeftovers } from './leftovers.js';
import {
  findOrphans,
  findOtherSpelling,
  readExisting,
  writeAtomically,
  type Output,
} from './output-files.js';
import { realPath } from './paths.js';
import { inProjectStyle } from './project-style.js';
import { declareTheSame } from './same-types.js';

export interface Outcome {
  kind: 'current' | 'changed' | 'warning' | 'error';
  message: string;
}

const error = (message: string): Outcome => ({ kind: 'error', message });

const caseClash = (file: string, other: string): string =>
  `${file} and ${other} differ only in case, so they are one file on most macOS and Windows disks. Rename a module, or give each a folder of its own.`;

function settleOutput({ file, text }: Output, orphans: string[], check: boolean): Outcome {
  const existing = readExisting(file);
  if (existing.kind === 'foreign') {
    return error(
      `${file} was not written by eipc, so it is left as it is. Move it, or choose another folder with --out.`,
    );
  }
  const other = findOtherSpelling(file);
  if (other && !orphans.includes(other)) return error(caseClash(file, other));
  if (existing.kind === 'ours' && !other && declareTheSame(existing.text, text))
    return { kind: 'current', message: `${file} is up to date.` };
  if (check)
    return error(`${file} is ${existing.kind === 'none' ? 'missing' : 'stale'}. Run eipc types.`);
  writeAtomically(file, inProjectStyle(file, text));
  return { kind: 'changed', message: `Wrote ${file}` };
}

function settleOrphan(file: string, gone: 'module' | 'schema', check: boolean): Outcome {
  if (check) return error(`${file} is stale: its ${gone} is gone. Run eipc types.`);
  fs.rmSync(file);
  return { kind: 'changed', message: `Removed ${file}, whose ${gone} is gone.` };
}

/** For a disk that tells case apart: the project may be cloned to one that does not. */
function caseWarnings(outputs: Output[]): Outcome[] {
  return outputs.flatMap(({ file }, index) => {
    const twin = outputs.slice(0, index).find((o) => o.file.toLowerCase() === file.toLowerCase());
    if (!twin || findOtherSpelling(file) || findOtherSpelling(twin.file)) return [];
    return { kind: 'warning', message: caseClash(file, twin.file) };
  });
}

/** `root` is the folder in which the command is run, or would be. */
export function settle(outputs: Output[], check: boolean, root = '.'): Outcome[] {
  const schemas = outputs.flatMap((output) => output.schemas);
  const folders = new Set(outputs.map(({ file }) => path.dirname(file)));
  const orphans = [...folders].flatMap((folder) => findOrphans(folder, outputs, schemas));
  // Orphans go first: where case is ignored, a renamed module's old file is also its new one.
  const leftovers = findLeftovers(outputs, root).filter(
    (file) => !orphans.map(realPath).includes(realPath(file)),
  );
  const removals = [
    ...orphans.map((file) => settleOrphan(file, 'module', check)),
    ...leftovers.map((file) => settleOrphan(file, 'schema', check)),
  ];
  const writes = outputs.map((output) => settleOutput(output, check ? orphans : [], check));
  const warnings = outputs.flatMap(({ warning }): Outcome[] =>
    warning ? [{ kind: 'warning', message: warning }] : [],
  );
  return [...writes, ...removals, ...warnings, ...caseWarnings(outputs)];
}
