// A Jest transform, so that a test can load code that imports its schema.
import path from 'node:path';
import { readSchemaFile } from '../../lib/node/schema-files.js';
import type { TransformOptions } from './declarations.js';

/** Gives what `eipc/vite` does, as the module and as its default export. */
export function process(_text: string, file: string, options: TransformOptions): { code: string } {
  // Jest has read the file as UTF-8, which it need not be.
  const source = readSchemaFile(file).text;
  if (options.transformerConfig?.as === 'text')
    return { code: `module.exports = ${JSON.stringify(source)};` };
  const schema = JSON.stringify({ source, filename: path.basename(file) });
  return {
    code: `module.exports = Object.defineProperty(${schema}, 'default', { get() { return this; } });`,
  };
}

export default { process };
