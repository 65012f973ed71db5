// Pieces of a schema as they would be written.
import type { Declaration, Field, MemberNode, Tag, TypeNode } from '../../lib/schema/ast.js';

const MAX_EXCERPT_LINES = 30;
const MAX_EXCERPT_LENGTH = 3000;

function printType(type: TypeNode): string {
  switch (type.kind) {
    case 'named':
      return type.name.text;
    case 'literal':
      return type.literal.text;
    case 'union':
      return type.branches.map(printType).join(' | ');
    case 'object':
      return `{ ${type.fields.map(printField).join(', ')} }`;
    case 'record':
      return `{ string -> ${printType(type.inner)} }`;
    case 'array':
    case 'nullable': {
      const inner = printType(type.inner);
      const suffix = type.kind === 'array' ? '[]' : '?';
      return (type.inner.kind === 'union' ? `(${inner})` : inner) + suffix;
    }
  }
}

function printTags(tags: Tag[]): string {
  return tags.map(({ name, value }) => `[${name.text}${value ? `=${value.text}` : ''}] `).join('');
}

export function printField({ name, optional, type }: Field): string {
  return `${name.text}${optional ? '?' : ''}: ${printType(type)}`;
}

export function printMember({ tags, name, parameters, result }: MemberNode): string {
  const call = `${printTags(tags)}${name.text}(${parameters.map(printField).join(', ')})`;
  return result ? `${call} -> ${printType(result)}` : call;
}

export function printDeclaration(declaration: Declaration): string {
  if (declaration.kind === 'interface')
    return `${printTags(declaration.tags)}interface ${declaration.name.text}`;
  const { source, start, end } = declaration.span;
  const text = source.text.slice(start, end).replace(/\r\n?/g, '\n');
  const excerpt = text.slice(0, MAX_EXCERPT_LENGTH).split('\n', MAX_EXCERPT_LINES).join('\n');
  return excerpt === text ? text : `${excerpt}\n...`;
}
