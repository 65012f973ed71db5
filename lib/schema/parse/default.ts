import type { DefaultNode, Name } from '../ast.js';
import type { Cursor } from './cursor.js';
import { isLiteral, parseLiteral } from './literal.js';
import { atNextItem } from './lookahead.js';

/** Default : Literal | Name | '[' ']' | '{' '}' */
export function parseDefault(cursor: Cursor): DefaultNode {
  if (atNextItem(cursor)) cursor.expected('a default');
  if (isLiteral(cursor.current)) return { kind: 'literal', ...parseLiteral(cursor) };
  if (cursor.at('[')) return { kind: 'emptyArray', ...parseEmpty(cursor, '[]') };
  if (cursor.at('{')) return { kind: 'emptyObject', ...parseEmpty(cursor, '{}') };
  const word = cursor.name('a default');
  if (cursor.at('.')) cursor.expected('an option without its enum', ` Remove "${word.text}.".`);
  return { kind: 'word', text: word.text, ...cursor.spanFrom(word) };
}

function parseEmpty(cursor: Cursor, text: '[]' | '{}'): Name {
  if (cursor.peek(1).text !== text[1])
    cursor.expected(text, ' An array or an object can only be empty by default.');
  const open = cursor.advance();
  cursor.advance();
  return { text, ...cursor.spanFrom(open) };
}
