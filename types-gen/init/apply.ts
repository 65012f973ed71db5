import fs from 'node:fs';
import path from 'node:path';
import { foldersFrom, realPath } from '../cli/paths.js';
import { encodingOf, type Change } from './plan.js';

function checkWritable({ file, before }: Change): void {
  const folder = foldersFrom(path.dirname(realPath(file))).find((each) => fs.existsSync(each))!;
  try {
    if (before === undefined && fs.lstatSync(file, { throwIfNoEntry: false }))
      throw new Error('it exists');
    for (const each of before === undefined ? [folder] : [folder, file])
      fs.accessSync(each, fs.constants.W_OK);
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    throw new Error(
      `Cannot write ${file} (${code ?? message}), so nothing was changed. Mend that, and run eipc init again.`,
      { cause: error },
    );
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

export function apply(changes: Change[]): void {
  changes.forEach(checkWritable);
  for (const { file, before, after } of changes) {
    if (after === undefined) remove(file);
    else if (before !== undefined) replace(file, after);
    else {
      fs.mkdirSync(path.dirname(file), { recursive: true });
      fs.writeFileSync(file, after, { flag: 'wx' });
    }
  }
}
