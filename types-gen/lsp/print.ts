// Pieces of a schema as they would be written.
import type { Declaration, Field, MemberNode, Tag, TypeNode } from '../../lib/schema/ast.js';
import type { Span } from '../../lib/schema/source.js';

const MAX_EXCERPT_LINES = 30;
const MAX_EXCERPT_LENGTH = 3000;

export const asWritten = ({ source, start, end }: Span): string => source.text.slice(start, end);

const printOperand = (type: TypeNode): string =>
  type.kind === 'union' ? `(${printType(type)})` : printType(type);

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
    case 'partial':
      return `partial(${printType(type.inner)})`;
    case 'tuple':
      return `[${type.items.map(printType).join(', ')}]`;
    case 'record':
      return `{ ${printType(type.key)} -> ${printType(type.inner)} }`;
    case 'array':
      return `${printOperand(type.inner)}[]`;
    case 'nullable':
      return `${printOperand(type.inner)}?`;
    case 'restricted': {
      const list = type.restrictions.map(({ name, value }) => `${name.text}: ${value.text}`);
      return `${printOperand(type.inner)}(${list.join(', ')})`;
    }
  }
}

function printTags(tags: Tag[]): string {
  return tags.map(({ name, value }) => `[${name.text}${value ? `=${value.text}` : ''}] `).join('');
}

export function printField({ name, optional, type, default: written }: Field): string {
  const field = `${asWritten(name)}${optional ? '?' : ''}: ${printType(type)}`;
  return written ? `${field} = ${written.text}` : field;
}

export function printMember({ tags, name, parameters, result }: MemberNode): string {
  const call = `${printTags(tags)}${name.text}(${parameters.map(printField).join(', ')})`;
  return result ? `${call} -> ${printType(result)}` : call;
}

export function printDeclaration(declaration: Declaration): string {
  if (declaration.kind === 'interface')
    return `${printTags(declaration.tags)}interface ${declaration.name.text}`;
  const text = asWritten(declaration.span).replace(/\r\n?/g, '\n');
  const excerpt = text.slice(0, MAX_EXCERPT_LENGTH).split('\n', MAX_EXCERPT_LINES).join('\n');
  return excerpt === text ? text : `${excerpt}\n...`;
}
