import type { Field, MemberNode, Tag } from '../ast.js';
import { TAGS } from '../vocabulary.js';
import type { Cursor } from './cursor.js';
import { parseLiteral } from './literal.js';
import { parseField, parseType } from './types.js';

/** TagValue : Name | Number | String */
function parseTagValue(cursor: Cursor, tag: string): Tag['value'] {
  const { kind } = cursor.current;
  const info = TAGS.get(tag);
  // The checker has more to say of a misspelt tag than that its value has quotes.
  if (kind === 'string' && (!info || info.takes === 'question')) return parseLiteral(cursor);
  if (info?.takes === 'question') cursor.expected('a question in quotes');
  return kind === 'number' ? cursor.advance() : cursor.name('a name or a number, without quotes');
}

/** Tags : ('[' Name ('=' TagValue)? ']')* */
export function parseTags(cursor: Cursor): Tag[] {
  const tags: Tag[] = [];
  while (cursor.accept('[')) {
    const tag: Tag = { name: cursor.name('a tag'), value: undefined };
    if (cursor.accept('=')) tag.value = parseTagValue(cursor, tag.name.text);
    if (!cursor.accept(']')) cursor.expected('"]"', ' Each tag has its own brackets: [A] [B].');
    tags.push(tag);
  }
  return tags;
}

/** Argument : Field, with no quotes around its name */
function parseArgument(cursor: Cursor): Field {
  if (cursor.current.kind === 'string')
    cursor.complain("An argument's name takes no quotes. Use A-Z, a-z, 0-9 and _.");
  return parseField(cursor);
}

/** Member : Tags Name '(' Argument* ')' ('->' Type)? */
export function parseMember(cursor: Cursor): MemberNode {
  const { doc } = cursor.current;
  const tags = parseTags(cursor);
  const name = cursor.name('a method, event or store');
  const parameters = cursor.list('(', ')', parseArgument);
  let hasResult = cursor.accept('->');
  if (!hasResult && (cursor.at(':') || cursor.at('='))) {
    cursor.complain(`A result follows "->", as in ${name.text}() -> string.`);
    cursor.advance();
    cursor.accept('>');
    hasResult = true;
  }
  const result = hasResult ? parseType(cursor) : undefined;
  return { name, doc: doc ?? name.doc, tags, parameters, result };
}
