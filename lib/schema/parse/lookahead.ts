// Where one token does not tell what comes next. The parser and the editor must agree on these.
import { RESTRICTIONS, TAGS } from '../vocabulary.js';
import type { Cursor } from './cursor.js';
import { isLiteral } from './literal.js';

const AFTER_RECORD_KEY = ['->', '(', '|', '['];

/** Tells `string(maxLength: 9)` from a method such as `cut(maxLength: number)`. */
function atRestrictedName(cursor: Cursor): boolean {
  return (
    RESTRICTIONS.has(cursor.peek(2).text) &&
    cursor.peek(3).text === ':' &&
    isLiteral(cursor.peek(cursor.peek(4).text === '[' ? 5 : 4))
  );
}

/**
 * Tells `partial(Settings)` from a schema's own `partial`, whose brackets are empty or begin with
 * `name:`, whether they hold a method's arguments or a subtype's restrictions.
 */
export function atPartial(cursor: Cursor): boolean {
  if (!cursor.at('partial')) return false;
  // On a line of its own, the bracket could begin a tuple's next item.
  const { text, startsLine } = cursor.peek(1);
  if (text !== '(' || startsLine || cursor.peek(2).text === ')') return false;
  return cursor.peek(cursor.peek(3).text === '?' ? 4 : 3).text !== ':';
}

/** `[Confirm]` with no question is a tuple of the schema's own type of that name. */
function atTag(cursor: Cursor): boolean {
  const tag = TAGS.get(cursor.peek(1).text);
  const after = cursor.peek(2).text;
  return tag !== undefined && (after === '=' || (after === ']' && tag.takes !== 'question'));
}

/** In a half-typed file, the next line's `name:`, `name(` or `[Tag]` is no part of this line. */
export function atNextItem(cursor: Cursor): boolean {
  const { kind, text, startsLine } = cursor.current;
  if (!startsLine) return false;
  if (text === '[') return atTag(cursor);
  if (kind !== 'name' && kind !== 'string') return false;
  const after = cursor.peek(cursor.peek(1).text === '?' ? 2 : 1).text;
  return after === ':' || (after === '(' && !atRestrictedName(cursor) && !atPartial(cursor));
}

/** At a `{`, whether a key follows rather than a field. The checker judges the key. */
export function atRecord(cursor: Cursor): boolean {
  return cursor.peek(1).kind !== 'symbol' && AFTER_RECORD_KEY.includes(cursor.peek(2).text);
}
