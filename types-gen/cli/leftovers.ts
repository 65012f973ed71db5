// A generated file stays in force wherever it lies, also after its schema has moved or gone.
import fs from 'node:fs';
import path from 'node:path';
import { OUTPUT_SUFFIX, sourcesOf, type Output } from './output-files.js';
import { packageOf, realPath } from './paths.js';
import { filesUnder } from './project-files.js';

const isReplaced = (file: string, outputs: Output[]): boolean =>
  outputs.some((output) => path.basename(output.file) === path.basename(file));

function isLeftover(file: string, outputs: Output[], home: string): boolean {
  const sources = sourcesOf(file);
  if (sources.length === 0 || sources.some((source) => fs.existsSync(source))) return false;
  // One that was copied from another repository names a folder that was never here, and stays.
  const wasHere = (source: string): boolean =>
    source.startsWith(home + path.sep) &&
    (isReplaced(file, outputs) || fs.existsSync(path.dirname(source)));
  return sources.every(wasHere);
}

/**
 * The files named like ours in the schemas' packages, apart from the outputs. `home` is the package.
 * A schema may have moved out of the package of `root`, so the outputs' namesakes there count too.
 */
export function findOtherGenerated(
  outputs: Output[],
  root: string,
): { file: string; home: string }[] {
  const folderOf = (file: string): string => path.dirname(realPath(file));
  const taken = outputs.map(({ file }) => realPath(file));
  const homes = outputs.flatMap(({ schemas }) => packageOf(folderOf(schemas[0]!)) ?? []);
  return [...new Set([...homes, packageOf(realPath(root)) ?? []].flat())].flatMap((home) =>
    filesUnder(home)
      .filter((file) => file.endsWith(OUTPUT_SUFFIX) && !taken.includes(realPath(file)))
      .filter((file) => packageOf(path.dirname(file)) === home)
      .filter((file) => homes.includes(home) || isReplaced(file, outputs))
      .map((file) => ({ file, home })),
  );
}

/** Those of them whose schemas are all gone. */
export const findLeftovers = (outputs: Output[], root: string): string[] =>
  findOtherGenerated(outputs, root)
    .filter(({ file, home }) => isLeftover(file, outputs, home))
    .map(({ file }) => path.relative(realPath('.'), file));
