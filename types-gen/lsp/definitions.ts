import { SymbolKind } from 'vscode-languageserver';
import type {
  Declaration,
  Documented,
  Field,
  MemberNode,
  SchemaFile,
  TypeNode,
} from '../../lib/schema/ast.js';
import { findTag } from '../../lib/schema/rules/tags.js';
import type { Span } from '../../lib/schema/source.js';
import { memo } from './memo.js';
import { printDeclaration, printField, printMember } from './print.js';

/** Anything that a schema gives a name: a declaration, member, field, argument or option. */
export interface Definition extends Documented {
  kind: SymbolKind;
  span: Span;
  signature: string;
  children: Definition[];
}

const KINDS: Record<Declaration['kind'], SymbolKind> = {
  validator: SymbolKind.Function,
  enum: SymbolKind.Enum,
  subtype: SymbolKind.TypeParameter,
  structure: SymbolKind.Struct,
  union: SymbolKind.Class,
  zod_reference: SymbolKind.Class,
  error: SymbolKind.Constant,
  interface: SymbolKind.Interface,
  broken: SymbolKind.Object,
};

/** Only declarations know where they end, so a part reaches as far as its last child. */
function part(
  { name, doc }: Documented,
  kind: SymbolKind,
  signature: string,
  children: Definition[] = [],
): Definition {
  const span = { ...name, end: children.at(-1)?.span.end ?? name.end };
  return { name, doc, kind, span, signature, children };
}

function fieldsIn(type: TypeNode | undefined): Definition[] {
  if (type?.kind === 'object') return type.fields.map(defineField);
  if (type?.kind === 'union') return type.branches.flatMap(fieldsIn);
  if (type?.kind === 'tuple') return type.items.flatMap(fieldsIn);
  return type && 'inner' in type ? fieldsIn(type.inner) : [];
}

function defineField(field: Field): Definition {
  return part(field, SymbolKind.Field, printField(field), fieldsIn(field.type));
}

function defineMember(member: MemberNode): Definition {
  const kind = findTag(member.tags, 'Event')
    ? SymbolKind.Event
    : findTag(member.tags, 'Store')
      ? SymbolKind.Property
      : SymbolKind.Method;
  const children = [...member.parameters.map(defineField), ...fieldsIn(member.result)];
  return part(member, kind, printMember(member), children);
}

function childrenOf(declaration: Declaration): Definition[] {
  if (declaration.kind === 'interface') return declaration.members.map(defineMember);
  if (declaration.kind !== 'enum') return 'type' in declaration ? fieldsIn(declaration.type) : [];
  return declaration.options.map((option) =>
    part(option, SymbolKind.EnumMember, `${option.name.text} = ${JSON.stringify(option.value)}`),
  );
}

export const definitionOf: (declaration: Declaration) => Definition = memo(
  (declaration: Declaration) => ({
    name: declaration.name,
    doc: declaration.doc,
    kind: KINDS[declaration.kind],
    span: declaration.span,
    signature: printDeclaration(declaration),
    children: childrenOf(declaration),
  }),
);

export function allDefinitions({ declarations }: SchemaFile): Definition[] {
  const flatten = (each: Definition): Definition[] => [each, ...each.children.flatMap(flatten)];
  return declarations.map(definitionOf).flatMap(flatten);
}
