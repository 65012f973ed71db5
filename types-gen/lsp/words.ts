import { Report } from '../../lib/schema/diagnostics.js';
import { Cursor } from '../../lib/schema/parse/cursor.js';
import { tokenize } from '../../lib/schema/parse/lexer.js';
import { atNextItem, atRecord } from '../../lib/schema/parse/lookahead.js';
import type { Source } from '../../lib/schema/source.js';
import {
  CONDITIONS,
  DECLARATION_KEYWORDS,
  RESTRICTIONS,
  RULE_FUNCTIONS,
} from '../../lib/schema/vocabulary.js';
import { memo } from './memo.js';
import {
  nextSlot,
  openedRegion,
  type Placed,
  type Region,
  type Situation,
  type Slot,
} from './slots.js';

/** A token, the slot that it fills, and the slot that comes after it. */
export interface Word extends Placed {
  next: Slot;
}

interface Bracket {
  closer: string;
  region: Region;
}

const CLOSERS = new Map([
  ['{', '}'],
  ['(', ')'],
  ['[', ']'],
]);

/** Also where the structure is yet to be typed. A schema's own `partial` takes restrictions. */
const opensPartial = (cursor: Cursor): boolean =>
  cursor.at('partial') &&
  cursor.peek(1).text === '(' &&
  !cursor.peek(1).startsLine &&
  !(RESTRICTIONS.has(cursor.peek(2).text) && cursor.peek(3).text === ':');

/** Where the line before was left unfinished, this token begins something new instead. */
function slotOfCurrent(cursor: Cursor, expected: Slot): Slot {
  const { kind, text, startsLine } = cursor.current;
  if (expected === 'type' || expected === 'whole' || expected === 'default') {
    const isField =
      kind === 'name' && cursor.peek(cursor.peek(1).text === '?' ? 2 : 1).text === ':';
    if (isField || atNextItem(cursor)) return 'other';
    return expected !== 'default' && opensPartial(cursor) ? 'partial' : expected;
  }
  if (kind !== 'name') return expected;
  const startsRule = startsLine && (CONDITIONS.has(text) || RULE_FUNCTIONS.includes(text));
  return startsRule && (expected === 'operator' || expected === 'value') ? 'rule' : expected;
}

/** A tag or an array's brackets end with their line, where a tuple may go on. */
const endsWithLine = (bracket: Bracket | undefined): boolean =>
  bracket?.closer === ']' && bracket.region !== 'tuple';

/** Also where the key is yet to be typed. */
const opensRecord = (cursor: Cursor): boolean =>
  cursor.at('{') && (cursor.peek(1).text === '->' || atRecord(cursor));

/** Every token of a source with its slot, however broken the text is. */
export const wordsOf: (source: Source) => Word[] = memo((source: Source) => {
  const report = new Report();
  const cursor = new Cursor(tokenize(source, report), report);
  const words: Word[] = [];
  const open: Bracket[] = [];
  const innermost = (): Region => open.at(-1)?.region ?? 'file';
  let keyword = '';

  for (; cursor.current.kind !== 'end'; cursor.advance()) {
    const token = cursor.current;
    const beforeLast = words.at(-1);
    let slot = slotOfCurrent(cursor, beforeLast?.next ?? 'moduleKeyword');
    if (token.startsLine && cursor.atDeclaration(open.length > 0)) {
      open.length = 0;
      slot = 'keyword';
    } else if (token.startsLine && endsWithLine(open.at(-1)) && token.text !== ']') {
      open.pop();
      slot = innermost() === 'file' ? 'keyword' : 'other';
    }
    if (slot === 'keyword' && DECLARATION_KEYWORDS.includes(token.text)) keyword = token.text;

    const last = { token, slot };
    const situation = (): Situation => ({ region: innermost(), keyword, last, beforeLast });
    const closer = CLOSERS.get(token.text);
    if (closer) open.push({ closer, region: openedRegion(situation()) });
    else if (token.kind === 'symbol' && '})]'.includes(token.text)) {
      const index = open.findLastIndex((bracket) => bracket.closer === token.text);
      if (index >= 0) open.length = index;
    }
    const next = slot === 'type' && opensRecord(cursor) ? 'key' : nextSlot(situation());
    words.push({ token, slot, next });
  }
  return words;
});
