import fs from 'node:fs';
import path from 'node:path';
import { foldersFrom, realPath } from '../cli/paths.js';
import { encodingOf, type Change } from './plan.js';

function cannotWrite(file: string, cause: unknown): Error {
  const { code, message } = cause as NodeJS.ErrnoException;
  return new Error(
    `Cannot write ${file} (${code ?? message}), so nothing was changed. Mend that, and run eipc init again.`,
    { cause },
  );
}

function checkWritable({ file, before }: Change): void {
  const folder = foldersFrom(path.dirname(realPath(file))).find((each) => fs.existsSync(each))!;
  try {
    if (before === undefined && fs.lstatSync(file, { throwIfNoEntry: false }))
      throw new Error('it exists');
    for (const each of before === undefined ? [folder] : [folder, file])
      fs.accessSync(each, fs.constants.W_OK);
  } catch (error) {
    throw cannotWrite(file, error);
  }
}

/** By way of a copy, so that a full disk cannot leave half of the user's file. */
function replace(link: string, text: string): void {
  const file = realPath(link);
  const copy = `${file}.${crypto.randomUUID()}.tmp`;
  try {
    fs.writeFileSync(copy, text, { encoding: encodingOf(fs.readFileSync(file)), flag: 'wx' });
    fs.chmodSync(copy, fs.statSync(file).mode);
    fs.renameSync(copy, file);
  } finally {
    fs.rmSync(copy, { force: true });
  }
}

/** With the folders that this leaves empty. */
function remove(file: string): void {
  fs.rmSync(file);
  for (
    let folder = path.dirname(file);
    fs.readdirSync(folder).length === 0;
    folder = path.dirname(folder)
  )
    fs.rmdirSync(folder);
}

/** Makes one change, and gives what takes it back. */
function make({ file, before, after }: Change): () => void {
  const bytes = before === undefined ? undefined : fs.readFileSync(file);
  const makeFolder = (): unknown => fs.mkdirSync(path.dirname(file), { recursive: true });
  if (after === undefined) remove(file);
  else if (bytes) replace(file, after);
  else {
    makeFolder();
    fs.writeFileSync(file, after, { flag: 'wx' });
  }
  return () => {
    if (!bytes) return remove(file);
    makeFolder();
    fs.writeFileSync(file, bytes);
  };
}

/** All or nothing: a second run would take a half-made set-up for the user's own, and leave it so. */
export function apply(changes: Change[]): void {
  changes.forEach(checkWritable);
  const undo: (() => void)[] = [];
  for (const change of changes) {
    try {
      undo.unshift(make(change));
    } catch (error) {
      for (const takeBack of undo) takeBack();
      throw cannotWrite(change.file, error);
    }
  }
}
