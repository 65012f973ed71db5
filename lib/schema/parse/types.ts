import type { Field, TypeNode } from '../ast.js';
import type { Cursor } from './cursor.js';
import { atLiteral, parseLiteral } from './literal.js';

/** Field : Name '?'? ':' Type */
export function parseField(cursor: Cursor): Field {
  const name = cursor.name('a name');
  const optional = cursor.accept('?');
  if (!cursor.accept(':')) cursor.expected(`":" and a type after "${name.text}"`);
  return { name, doc: name.doc, optional, type: parseType(cursor) };
}

/** Type : '|'? Suffixed ('|' Suffixed)* */
export function parseType(cursor: Cursor): TypeNode {
  cursor.accept('|');
  const first = parseSuffixed(cursor);
  if (!cursor.at('|')) return first;
  const branches = [first];
  while (cursor.accept('|')) branches.push(parseSuffixed(cursor));
  return { kind: 'union', branches };
}

/** Suffixed : Primary ('[' ']' | '?')* */
function parseSuffixed(cursor: Cursor): TypeNode {
  let type = parsePrimary(cursor);
  for (let levels = 1; ; levels++) {
    // A "[" with something in it is the next member's tag.
    const isArray = cursor.at('[') && cursor.peek(1).text === ']';
    if (!isArray && !cursor.at('?')) return type;
    cursor.checkNesting(levels);
    cursor.advance();
    if (isArray) cursor.advance();
    type = { kind: isArray ? 'array' : 'nullable', inner: type };
  }
}

/** Primary : Name | Literal | Record | Object | '(' Type ')' */
function parsePrimary(cursor: Cursor): TypeNode {
  if (atLiteral(cursor)) return { kind: 'literal', literal: parseLiteral(cursor) };
  if (cursor.at('{'))
    return cursor.peek(2).text === '->' ? parseRecord(cursor) : parseObject(cursor);
  if (cursor.accept('(')) {
    const type = cursor.nested(() => parseType(cursor));
    cursor.expect(')');
    return type;
  }
  // In a half-typed file, the next line's `name:` or `name(` is not this line's type.
  if (
    cursor.current.startsLine &&
    [':', '('].includes(cursor.peek(cursor.peek(1).text === '?' ? 2 : 1).text)
  )
    cursor.expected('a type');
  const name = cursor.name('a type');
  if (cursor.at('<')) {
    cursor.expected(
      'a type without "<"',
      ' Write T[] for an array and { string -> T } for a record. Results need no Promise.',
    );
  }
  return { kind: 'named', name };
}

/** Record : '{' 'string' '->' Type '}' */
function parseRecord(cursor: Cursor): TypeNode {
  cursor.expect('{');
  if (!cursor.at('string')) cursor.complain('The keys of a record must be "string".');
  cursor.advance();
  cursor.expect('->');
  const inner = cursor.nested(() => parseType(cursor));
  if (!cursor.accept(',')) cursor.accept(';');
  cursor.expect('}');
  return { kind: 'record', inner };
}

/** Object : '{' Field* '}' */
export function parseObject(cursor: Cursor): TypeNode {
  return { kind: 'object', fields: cursor.nested(() => cursor.list('{', '}', parseField)) };
}
