import type { Literal, LiteralList, Setting } from '../ast.js';
import type { Cursor } from './cursor.js';
import type { Token } from './lexer.js';

const ESCAPES: Record<string, string> = {
  b: '\b',
  f: '\f',
  n: '\n',
  r: '\r',
  t: '\t',
  v: '\v',
  0: '\0',
};

/** Any other backslash stays, as in a Windows path or a regular expression. */
function unquote(text: string): string {
  return text
    .slice(1, -1)
    .replace(/\r\n?/g, '\n')
    .replace(/\\([bfnrtv0\\/"'])/g, (_, character: string) => ESCAPES[character] ?? character);
}

export function isLiteral({ kind, text }: Token): boolean {
  return kind === 'string' || kind === 'number' || text === 'true' || text === 'false';
}

/** Literal : String | Number | 'true' | 'false' */
export function parseLiteral(cursor: Cursor): Literal {
  if (!isLiteral(cursor.current)) cursor.expected('a string in quotes, a number, true or false');
  const { kind, text, source, start, end } = cursor.advance();
  const value =
    kind === 'string' ? unquote(text) : kind === 'number' ? Number(text) : text === 'true';
  const literal = { text, value, source, start, end };
  if (value === Infinity || value === -Infinity)
    cursor.report.error(literal, 'This number is too large.');
  return literal;
}

/** LiteralList : '[' Literal* ']' */
function parseLiteralList(cursor: Cursor): LiteralList {
  const open = cursor.current;
  const value = cursor.list('[', ']', parseLiteral);
  return { text: `[${value.map(({ text }) => text).join(' ')}]`, value, ...cursor.spanFrom(open) };
}

/** Settings : open (Name separator (Literal | LiteralList))* close */
export function parseSettings(
  cursor: Cursor,
  open: string,
  separator: string,
  close: string,
): Setting[] {
  return cursor.list(open, close, () => {
    const name = cursor.name('a name');
    cursor.expect(separator);
    return { name, value: cursor.at('[') ? parseLiteralList(cursor) : parseLiteral(cursor) };
  });
}
