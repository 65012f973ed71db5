import type { Module } from '../../lib/schema/model.js';
import { privateName, stringLiteral } from './syntax.js';

/**
 * TypeScript resolves an import of `App.eipc` to `App.eipc.d.ts`, as it does `app.eipc` on some
 * disks. eipc/vite gives an object for it and other bundlers give text, so the type is both.
 */
export function emitSchemaExport(module: Module, paths: string[]): string[] {
  const own = `${module.name}.eipc`.toLowerCase();
  const namesakes = paths.filter((each) => each.toLowerCase() === own);
  if (namesakes.length === 0) return [];
  const name = privateName('schema', module);
  const filename = namesakes.map(stringLiteral).join(' | ');
  return [
    `declare const ${name}: string & { source: string; filename: ${filename} };\nexport default ${name};`,
  ];
}
