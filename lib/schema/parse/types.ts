import type { Field, Name, ObjectType, TypeNode } from '../ast.js';
import type { Cursor } from './cursor.js';
import { parseDefault } from './default.js';
import { isLiteral, parseLiteral, parseSettings } from './literal.js';
import { atNextItem, atPartial, atRecord } from './lookahead.js';

/** Field : (Name | String) '?'? ':' Type ('=' Default)? */
export function parseField(cursor: Cursor): Field {
  const { doc, kind } = cursor.current;
  const name = kind === 'string' ? parseQuotedName(cursor) : cursor.name('a name');
  const optional = cursor.accept('?');
  if (!cursor.accept(':')) cursor.expected(`":" and a type after "${name.text}"`);
  const type = parseType(cursor);
  return {
    name,
    doc,
    optional,
    type,
    default: cursor.accept('=') ? parseDefault(cursor) : undefined,
  };
}

function parseQuotedName(cursor: Cursor): Name {
  const { value, source, start, end } = parseLiteral(cursor);
  return { text: String(value), source, start, end };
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

/** Suffixed : Primary ('[' ']' | '?' | Restrictions)* */
function parseSuffixed(cursor: Cursor): TypeNode {
  let type = parsePrimary(cursor);
  for (let levels = 1; ; levels++) {
    if (cursor.at('(') && !cursor.current.startsLine) type = parseRestricted(cursor, type);
    // A "[" with something in it is the next member's tag.
    const isArray = cursor.at('[') && cursor.peek(1).text === ']';
    if (!isArray && !cursor.at('?')) return type;
    cursor.checkNesting(levels);
    cursor.advance();
    if (isArray) cursor.advance();
    type = { kind: isArray ? 'array' : 'nullable', inner: type };
  }
}

/** Restrictions : '(' (Name ':' (Literal | LiteralList))* ')' */
function parseRestricted(cursor: Cursor, inner: TypeNode): TypeNode {
  const open = cursor.current;
  const restrictions = parseSettings(cursor, '(', ':', ')');
  return { kind: 'restricted', inner, restrictions, span: cursor.spanFrom(open) };
}

/** Primary : Name | Literal | Record | Object | Tuple | Partial | '(' Type ')' */
function parsePrimary(cursor: Cursor): TypeNode {
  if (atNextItem(cursor)) cursor.expected('a type');
  if (isLiteral(cursor.current)) return { kind: 'literal', literal: parseLiteral(cursor) };
  if (cursor.at('{')) return atRecord(cursor) ? parseRecord(cursor) : parseObject(cursor);
  if (cursor.at('[')) return parseTuple(cursor);
  if (atPartial(cursor)) return parsePartial(cursor);
  if (cursor.accept('(')) {
    const type = cursor.nested(() => parseType(cursor));
    cursor.expect(')');
    return type;
  }
  const name = cursor.name('a type');
  if (cursor.at('<')) {
    cursor.expected(
      'a type without "<"',
      /^partial$/i.test(name.text)
        ? ' Write partial(T).'
        : ' Write T[] for an array and { string -> T } for a record. Results need no Promise.',
    );
  }
  return { kind: 'named', name };
}

/** Partial : 'partial' '(' Type ')' */
function parsePartial(cursor: Cursor): TypeNode {
  cursor.advance();
  cursor.expect('(');
  const start = cursor.current;
  const inner = cursor.nested(() => parseType(cursor));
  const innerSpan = cursor.spanFrom(start);
  cursor.expect(')');
  return { kind: 'partial', inner, innerSpan };
}

/** Tuple : '[' Type+ ']' */
function parseTuple(cursor: Cursor): TypeNode {
  if (cursor.peek(1).text === ']')
    cursor.complain('A tuple needs at least one type, as in [number, number]. An array is T[].');
  return { kind: 'tuple', items: cursor.nested(() => cursor.list('[', ']', parseItem)) };
}

function parseItem(cursor: Cursor): TypeNode {
  if (cursor.current.kind === 'name' && cursor.peek(1).text === ':') {
    cursor.complain("A tuple's items have no names. Write just the type, or use { name: Type }.");
    cursor.advance();
    cursor.advance();
  }
  return parseType(cursor);
}

/** Record : '{' Type '->' Type '}' */
function parseRecord(cursor: Cursor): TypeNode {
  cursor.expect('{');
  const keyStart = cursor.current;
  const key = cursor.nested(() => parseType(cursor));
  const keySpan = cursor.spanFrom(keyStart);
  cursor.expect('->');
  const inner = cursor.nested(() => parseType(cursor));
  if (!cursor.accept(',')) cursor.accept(';');
  cursor.expect('}');
  return { kind: 'record', key, keySpan, inner };
}

/** Object : '{' Field* '}' */
export function parseObject(cursor: Cursor): ObjectType {
  return { kind: 'object', fields: cursor.nested(() => cursor.list('{', '}', parseField)) };
}
