// Prettier adds or drops the semicolon of a top-level `export type` or `export default`, even when
// told to ignore it. So the file has neither: TypeScript then exports all that it declares. What
// goes out under another name is exported from a block in which the file augments itself.
import { isType, type Module } from '../../lib/schema/model.js';
import { block, localTypeName, stringLiteral } from './syntax.js';

const renamedTypes = ({ declarations }: Module): string[] =>
  [...declarations.values()]
    .filter((declaration) => isType(declaration) || declaration.kind === 'error')
    .map(({ name }) => name.text)
    .filter((name) => localTypeName(name) !== name)
    .map((name) => `export type { ${localTypeName(name)} as ${name} };`);

/**
 * TypeScript resolves an import of `App.eipc` to `App.eipc.d.ts`, as it does `app.eipc` on some
 * disks. eipc/vite gives an object for it and other bundlers give text, so the type is both.
 */
function schemaType({ name }: Module, paths: string[]): string | undefined {
  const namesakes = paths.filter((each) => each.toLowerCase() === `${name}.eipc`.toLowerCase());
  if (namesakes.length === 0) return undefined;
  return `string & { source: string; filename: ${namesakes.map(stringLiteral).join(' | ')} }`;
}

export function emitExports(module: Module, paths: string[]): string[] {
  const schema = schemaType(module, paths);
  const exported = [...renamedTypes(module), ...(schema ? ['export default schema$$;'] : [])];
  if (exported.length === 0) return [];
  const body = block([
    ...(schema ? [`const schema$$: ${schema};`] : []),
    ...exported.map((line) => `// @ts-ignore: frowned on in an augmentation, but obeyed.\n${line}`),
  ]);
  return [`declare module ${stringLiteral(`./${module.name}.eipc.js`)} ${body}`];
}
