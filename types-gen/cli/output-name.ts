// On macOS and Windows, an import of `./notes.eipc` finds `Notes.eipc.d.ts`, and TypeScript refuses a
// file under two spellings (TS1261). So the types of a schema that is imported take its spelling.
import path from 'node:path';
import { OUTPUT_SUFFIX, type Output } from './output-files.js';
import { portablePath, realPath, textOf } from './paths.js';
import { SCRIPT } from './programs.js';
import { filesUnder } from './project-files.js';

/** A project with none of these has no compiler to satisfy. */
const IS_CHECKED = /\.[cm]?tsx?$|[tj]sconfig[^\\/]*\.json$/;

const escaped = (text: string): string => text.replaceAll('.', '\\.');

/** `root` is the project whose files may import the schema, or name its types. */
export function nameOutput(
  module: string,
  schemas: string[],
  folder: string,
  root: string,
): Pick<Output, 'file' | 'warning'> {
  const usual = { file: path.join(folder, module + OUTPUT_SUFFIX) };
  const wanted = `${module}.eipc`;
  const namesake = schemas
    .filter((schema) => realPath(path.dirname(schema)) === realPath(folder))
    .map((schema) => path.basename(schema))
    .find((name) => name !== wanted && name.toLowerCase() === wanted.toLowerCase());
  if (!namesake) return usual;
  const files = filesUnder(root).filter(
    (file) => (SCRIPT.test(file) || file.endsWith('.json')) && !file.endsWith(OUTPUT_SUFFIX),
  );
  const firstWith = (pattern: string): string | undefined =>
    files.find((file) => new RegExp(pattern).test(textOf(file)));
  if (!files.some((file) => IS_CHECKED.test(file))) return usual;
  if (!firstWith(`\\b(from|import|require)[\\s(]*["'][^"'\\n]*/${escaped(namesake)}["']`))
    return usual;
  const user = firstWith(`["'/]${escaped(wanted)}(\\.js|\\.d\\.ts)?["']`);
  if (!user) return { file: path.join(folder, `${namesake}.d.ts`) };
  return {
    ...usual,
    warning:
      `${portablePath(realPath('.'), user)} names ${wanted}, and the schema is imported as ${namesake}. On macOS and Windows, ` +
      `TypeScript refuses the two spellings. Write ${namesake} there too, and run eipc types again.`,
  };
}
