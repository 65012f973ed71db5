// A call's arguments as the user reads them. The page chose them, so each starts on its own line,
// behind its name, with nothing invisible in it.
import { isPlainObject, kindOf } from '../../wire/objects.js';

/** Shared among the arguments. A native dialog does not scroll, and must keep its buttons in view. */
const MAX_LENGTH = 600;
const MIN_LENGTH_EACH = 60;
/** GTK lets a longer word run off the screen, and Windows drops its middle. */
const OVERLONG_WORD = /\S{50}(?=\S)/gu;
const CONTINUED = '\n↪ ';
const CUT = '… [cut]';
const CUT_WARNING = 'Not all of this can be shown. "Yes" also allows what you cannot see.';

/** Stands among a value's pieces for something that has no text. */
const HIDDEN = Symbol('hidden');
type Pieces = Generator<string | typeof HIDDEN>;

const ESCAPES: Record<string, string> = {
  '"': '\\"',
  '\\': '\\\\',
  '\n': '\\n',
  '\r': '\\r',
  '\t': '\\t',
};
const UNSEEN = /[\p{C}\p{Z}\p{Default_Ignorable_Code_Point}\u2800]/u;
/** A few of these, such as cuneiform signs, fill a screen's width. */
const VERY_WIDE = /[\u2e3a\u2e3b\ua9c1-\ua9c5\ufdfa-\ufdfd\u{12000}-\u{1254f}]/u;
/** Arrows, which could pass for the mark of a word that goes on. */
const LIKE_MARK =
  /[\u2190-\u21ff\u2794-\u27bf\u27f0-\u27ff\u2900-\u297f\u2b00-\u2bff\u{1f800}-\u{1f8ff}]/u;
const isMisleading = (unit: string): boolean =>
  VERY_WIDE.test(unit) || LIKE_MARK.test(unit) || (unit !== ' ' && UNSEEN.test(unit));
/** Many spaces would wrap like a line break, and a pile of accents can cover other lines. */
const UNITS = /(?<gap> {5,})|(?<pile>(?<=\p{M}{3})\p{M})|[^]/gu;

function* textPieces(text: string): Pieces {
  yield '"';
  for (const { 0: unit, groups } of text.matchAll(UNITS)) {
    if (groups!.gap) yield `\\{${unit.length} spaces}`;
    else if (ESCAPES[unit]) yield ESCAPES[unit];
    else if (groups!.pile || isMisleading(unit)) yield `\\u{${unit.codePointAt(0)!.toString(16)}}`;
    else yield unit;
  }
  yield '"';
}

function* listPieces<Item>(
  [open, close]: string,
  items: Iterable<Item>,
  piecesOfItem: (item: Item) => Pieces,
): Pieces {
  yield open!;
  let separator = '';
  for (const item of items) {
    yield separator;
    yield* piecesOfItem(item);
    separator = ', ';
  }
  yield close!;
}

function* entryPieces([key, value]: [unknown, unknown]): Pieces {
  yield* piecesOf(key);
  yield ': ';
  yield* piecesOf(value);
}

function* arrayPieces(array: unknown[]): Pieces {
  yield* listPieces('[]', array, piecesOf);
  // Inside `unknown`, an array can have fields too.
  const isItem = (key: string): boolean => /^(0|[1-9]\d*)$/.test(key) && +key < array.length;
  const fields = Object.entries(array).filter(([key]) => !isItem(key));
  if (fields.length > 0) yield* listPieces('{}', fields, entryPieces);
}

/** Lazy, so that a large value costs only as much as is shown of it. */
function* piecesOf(value: unknown): Pieces {
  if (typeof value === 'string') return yield* textPieces(value);
  // Writing out a huge one in decimal takes seconds.
  if (typeof value === 'bigint' && BigInt.asIntN(4 * MAX_LENGTH, value) !== value)
    return yield* ['[a very large number]', HIDDEN] as const;
  if (Object(value) !== value) return yield* String(value);
  if (Array.isArray(value)) return yield* arrayPieces(value);
  const kind = kindOf(value as object);
  if (kind === 'Object') {
    yield* listPieces('{}', Object.entries(value as object), entryPieces);
    // A reference may give an instance of a class, which can have private fields.
    if (!isPlainObject(value)) yield HIDDEN;
  } else if (kind === 'Map') yield* listPieces('{}', value as Map<unknown, unknown>, entryPieces);
  else if (kind === 'Set') yield* listPieces('[]', value as Set<unknown>, piecesOf);
  else if (kind === 'Date') yield `${(value as Date).toJSON()}`;
  else if (kind === 'URL' || kind === 'RegExp') yield* textPieces(`${value as URL}`);
  else {
    const isBinary = kind === 'ArrayBuffer' || ArrayBuffer.isView(value);
    yield isBinary ? `[${(value as ArrayBuffer).byteLength} bytes]` : `[${kind}]`;
    yield HIDDEN;
  }
}

function show(value: unknown, maxLength: number): { text: string; isWhole: boolean } {
  let text = '';
  let isWhole = true;
  for (const piece of piecesOf(value)) {
    if (piece === HIDDEN) isWhole = false;
    else if (text.length + piece.length > maxLength) return { text: text + CUT, isWhole: false };
    else text += piece;
  }
  return { text, isWhole };
}

/** A new line for each argument that was given. */
export function showArguments(names: string[], args: readonly unknown[]): string {
  const given = names.flatMap((name, at) => (args[at] === undefined ? [] : { name, at }));
  const shown = given.map(({ name, at }) => ({ name, at, ...show(args[at], MAX_LENGTH) }));
  // The shortest first, so that what it leaves of its share goes to the others.
  let room = MAX_LENGTH;
  [...shown]
    .sort((a, b) => a.text.length - b.text.length)
    .forEach((each, done) => {
      const share = Math.max(MIN_LENGTH_EACH, room / (shown.length - done));
      room -= Object.assign(each, show(args[each.at], share)).text.length;
    });
  const lines = shown.map(
    ({ name, text }) => `${name}: ${text.replace(OVERLONG_WORD, `$&${CONTINUED}`)}`,
  );
  // First, since the end of a long text is what a small screen loses.
  return (shown.every(({ isWhole }) => isWhole) ? lines : [CUT_WARNING, '', ...lines]).join('\n');
}
