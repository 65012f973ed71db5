// A generated file stays in force wherever it lies, also after its schema has moved or gone.
import fs from 'node:fs';
import path from 'node:path';
import { OUTPUT_SUFFIX, sourcesOf, type Output } from './output-files.js';
import { packageOf, realPath } from './paths.js';
import { filesUnder } from './project-files.js';

function isLeftover(file: string, outputs: Output[], home: string): boolean {
  const sources = sourcesOf(file);
  if (sources.length === 0 || sources.some((source) => fs.existsSync(source))) return false;
  const isReplaced = outputs.some((output) => path.basename(output.file) === path.basename(file));
  // One that was copied from another repository names a folder that was never here, and stays.
  const wasHere = (source: string): boolean =>
    source.startsWith(home + path.sep) && (isReplaced || fs.existsSync(path.dirname(source)));
  return sources.every(wasHere);
}

/** Our files anywhere in the schemas' packages whose schemas are all gone. */
export function findLeftovers(outputs: Output[]): string[] {
  const folderOf = (file: string): string => path.dirname(realPath(file));
  const taken = outputs.map(({ file }) => realPath(file));
  const homes = outputs.flatMap(({ schemas }) => packageOf(folderOf(schemas[0]!)) ?? []);
  return [...new Set(homes)].flatMap((home) =>
    filesUnder(home)
      .filter((file) => file.endsWith(OUTPUT_SUFFIX) && !taken.includes(realPath(file)))
      .filter((file) => packageOf(path.dirname(file)) === home && isLeftover(file, outputs, home))
      .map((file) => path.relative(realPath('.'), file)),
  );
}
