// Generated files that a run does not write, such as those of an earlier `--out`, are in force too.
import fs from 'node:fs';
import path from 'node:path';
import { readSchemaFile } from '../../lib/node/schema-files.js';
import { compile } from '../../lib/schema/compile.js';
import { Report, stopsLoading } from '../../lib/schema/diagnostics.js';
import { findOtherGenerated } from './leftovers.js';
import { readExisting, sourcesOf, type Output } from './output-files.js';
import { portablePath, realPath } from './paths.js';
import { planOutput } from './plan-output.js';
import { declareTheSame } from './same-types.js';

function isStale(file: string, schemas: string[], root: string): boolean {
  const { modules, diagnostics } = compile(schemas.map(readSchemaFile));
  const existing = readExisting(file);
  if (existing.kind !== 'ours' || diagnostics.some(stopsLoading)) return false;
  const place = { out: path.dirname(file), root };
  return !modules.some((module) =>
    declareTheSame(existing.text, planOutput(module, place, new Report()).text),
  );
}

/**
 * A message for each stale copy of the outputs, and with `isWholePackage` for the stale types of other
 * schemas. They are not removed, since another command may keep them on purpose.
 */
export function findStaleTypes(outputs: Output[], root: string, isWholePackage = false): string[] {
  const relative = (file: string): string => path.relative(realPath('.'), file);
  const shown = (file: string): string => portablePath('.', file) || '.';
  return findOtherGenerated(outputs, root).flatMap(({ file: absolute }) => {
    const [file, sources] = [relative(absolute), sourcesOf(absolute)];
    if (sources.length === 0 || !sources.every((source) => fs.existsSync(source))) return [];
    const covered = outputs
      .filter(({ schemas }) => schemas.some((schema) => sources.includes(realPath(schema))))
      .flatMap(({ schemas }) => schemas);
    if (covered.length === 0 && !isWholePackage) return [];
    const schemas = covered.length > 0 ? [...new Set(covered)] : sources.map(relative);
    if (!isStale(file, schemas, root)) return [];
    const command = `eipc types ${schemas.map(shown).join(' ')} --out ${shown(path.dirname(file))}`;
    return `${file} is stale, and this run does not write it. Delete it, or run: ${command}`;
  });
}
