import path from 'node:path';
import { readSchemaFile } from '../../lib/node/schema-files.js';
import { isFile, portablePath, realPath } from '../cli/paths.js';
import { projectOf } from '../lsp/projects.js';

const SCHEMA_ID = /^([^\0?]+\.eipc)(?:\?(.*))?$/;
const ASSET_FLAGS = ['raw', 'url', 'asset', 'inline'];

/** The schema that a module's id names. An asset is checked too, but left for Vite to load. */
export function schemaOf(id: string): { file: string; isAsset: boolean } | undefined {
  const [, file, query] = SCHEMA_ID.exec(id) ?? [];
  if (!file || !isFile(file)) return undefined;
  const flags = new URLSearchParams(query);
  return { file: realPath(file), isAsset: ASSET_FLAGS.some((flag) => flags.has(flag)) };
}

export const idOf = (file: string): string => file.split(path.sep).join('/');

/** `isWatched` tells main that the schema may be ahead of its implementation. */
export function asModule(
  file: string,
  isWatched = false,
): { code: string; map: { mappings: '' }; moduleType: 'js' } {
  const filename = portablePath(projectOf(file, []).root, file);
  const schema = { source: readSchemaFile(file).text, filename, ...(isWatched && { isWatched }) };
  const code = `export default ${JSON.stringify(schema)};\n`;
  return { code, map: { mappings: '' }, moduleType: 'js' };
}
