import { existsSync, statSync } from 'node:fs';
import path from 'node:path';
import { expandSchemaPath, listSchemaFiles } from '../../lib/node/schema-files.js';
import { UsageError } from './exit.js';

/** What the command takes when it is run in `folder` with no schema named. */
export function defaultSchemasIn(folder: string): string[] {
  const schemas = path.join(folder, 'schemas');
  const inFolder = statSync(schemas, { throwIfNoEntry: false })?.isDirectory()
    ? listSchemaFiles(schemas)
    : [];
  return inFolder.length > 0 ? inFolder : listSchemaFiles(folder, false);
}

function defaultFiles(): string[] {
  const files = defaultSchemasIn('.');
  if (files.length > 0) return files;
  throw new UsageError(
    'There is no .eipc file in schemas/ or in this folder. Name a schema file or folder.',
  );
}

export function schemasAt(location: string): string[] {
  if (!existsSync(location))
    throw new UsageError(`There is no schema at ${path.resolve(location)}.`);
  try {
    return expandSchemaPath(location);
  } catch (error) {
    throw new UsageError((error as Error).message);
  }
}

/** Each file once, in an order that does not depend on the command line's. */
export function findSchemaFiles(named: string[]): string[] {
  const files = named.length > 0 ? named.flatMap(schemasAt) : defaultFiles();
  return [...new Set(files.map((file) => path.relative('.', file)))].sort();
}
