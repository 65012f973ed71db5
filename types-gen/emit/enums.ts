// An enum is a union of strings. An app that has a TypeScript enum for it names that in the global
// `EipcEnums`, and then its members stand for the strings, since no string is assignable to one.
import type { EnumDeclaration, EnumOption } from '../../lib/schema/ast.js';
import type { Module } from '../../lib/schema/model.js';
import { documented, privateName, localTypeName, propertyName, stringLiteral } from './syntax.js';

export const enumsOf = (module: Module): EnumDeclaration[] =>
  [...module.declarations.values()].filter((each) => each.kind === 'enum');

export function enumType({ name, options }: EnumDeclaration, module: Module): string {
  const values = options.map(({ value }) => stringLiteral(value)).join(' | ');
  return `${privateName('SchemaEnum', module)}<${stringLiteral(name.text)}, ${values}>`;
}

export const optionType = ({ name }: EnumDeclaration, { value }: EnumOption): string =>
  `Extract<${localTypeName(name.text)}, ${stringLiteral(value)}>`;

/** The schema decides: an option that the app's enum lacks stays a string, and a spare one is left out. */
export function emitEnumHelpers(module: Module): string[] {
  if (enumsOf(module).length === 0) return [];
  const own = `{ ${propertyName(module.name)}: Record<Name, infer Own> }`;
  const members = privateName('AppEnumMembers', module);
  return [
    `type ${members}<Name extends string> =\n  EipcEnums extends ${own} ? Extract<Own[keyof Own], string> : never;`,
    documented(
      'The values as strings, or as members of the enum that the app names in `EipcEnums`.',
      [
        `type ${privateName('SchemaEnum', module)}<Name extends string, Values> =`,
        `  | Extract<${members}<Name>, Values>`,
        `  | Exclude<Values, \`\${${members}<Name>}\`>;`,
      ].join('\n'),
    ),
  ];
}
