// An enum is a union of strings. An app that has a TypeScript enum for it names that in the global
// `EipcEnums`, and then its members stand for the strings, since no string is assignable to one.
import type { EnumDeclaration, EnumOption } from '../../lib/schema/ast.js';
import type { Module } from '../../lib/schema/model.js';
import { localTypeName, propertyName, stringLiteral } from './syntax.js';

export const enumsOf = (module: Module): EnumDeclaration[] =>
  [...module.declarations.values()].filter((each) => each.kind === 'enum');

export const enumType = ({ name, options }: EnumDeclaration): string =>
  `Enum$$<${stringLiteral(name.text)}, ${options.map(({ value }) => stringLiteral(value)).join(' | ')}>`;

export const optionType = ({ name }: EnumDeclaration, { value }: EnumOption): string =>
  `Extract<${localTypeName(name.text)}, ${stringLiteral(value)}>`;

/** The schema decides: an option that the app's enum lacks stays a string, and a spare one is left out. */
export function emitEnumHelpers(module: Module): string[] {
  if (enumsOf(module).length === 0) return [];
  const own = `{ ${propertyName(module.name)}: Record<Name, infer Own> }`;
  return [
    `type Members$$<Name extends string> = EipcEnums extends ${own} ? Extract<Own[keyof Own], string> : never;`,
    'type Enum$$<Name extends string, Values> = Extract<Members$$<Name>, Values> | Exclude<Values, `${Members$$<Name>}`>;',
  ];
}
