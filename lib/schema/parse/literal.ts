import type { Literal } from '../ast.js';
import type { Cursor } from './cursor.js';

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

export function atLiteral({ current: { kind, text } }: Cursor): boolean {
  return kind === 'string' || kind === 'number' || text === 'true' || text === 'false';
}

/** Literal : String | Number | 'true' | 'false' */
export function parseLiteral(cursor: Cursor): Literal {
  if (!atLiteral(cursor)) cursor.expected('a string in quotes, a number, true or false');
  const { kind, text, source, start, end } = cursor.advance();
  const value =
    kind === 'string' ? unquote(text) : kind === 'number' ? Number(text) : text === 'true';
  const literal = { text, value, source, start, end };
  if (value === Infinity || value === -Infinity)
    cursor.report.error(literal, 'This number is too large.');
  return literal;
}
