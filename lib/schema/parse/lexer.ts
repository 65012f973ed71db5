import moo from 'moo';
import type { Name } from '../ast.js';
import type { Report } from '../diagnostics.js';
import type { Source } from '../source.js';

export interface Token extends Name {
  kind: 'name' | 'string' | 'number' | 'symbol' | 'end';
  startsLine: boolean;
  /** The comment directly above this token. */
  doc: string | undefined;
}

const lexer = moo.compile({
  // moo matches single characters with no regular expression, which matters at start-up.
  symbol: ['->', ...'{}()[]=:?,;.|<>'],
  space: /[^\S\r\n]+/,
  name: /[A-Za-z_]\w*/,
  comment: [{ match: /\/\/[^\r\n]*/ }, { match: /\/\*[^]*?\*\//, lineBreaks: true }],
  openComment: { match: /\/\*[^]*/, lineBreaks: true },
  number: /-?\d+(?:\.\d+)?(?:[eE][+-]?\d+)?/,
  string: [
    { match: /"[^"\\\r\n]*(?:\\.[^"\\\r\n]*)*"/ },
    { match: /'[^'\\\r\n]*(?:\\.[^'\\\r\n]*)*'/ },
    // The lookahead tells a string of several lines from one whose closing quote is missing.
    { match: /"[^"]*"(?![^\s)},;])/, lineBreaks: true },
  ],
  curlyString: /[“”„‘’][^“”‘’"'\r\n]*[“”‘’"']?/,
  openString: /["'][^\r\n]*/,
  stray: /[^\s\w{}()[\]=:?,;.|<>"'/-]+|[/-]/,
}) as moo.Lexer & { index: number };

const [LINE_FEED, RETURN, SPACE] = [10, 13, 32];

const NOT_UNICODE =
  'holds bytes that are not UTF-8, probably a legacy code page. Save the file as UTF-8.';

function commentText(comment: string): string {
  if (comment.startsWith('//')) return comment.replace(/^\/+\s?/, '').trimEnd();
  const lines = comment.slice(2, -2).split(/\r\n?|\n/);
  return lines
    .map((line) => line.replace(/^\s*\*?\s?/, '').trimEnd())
    .join('\n')
    .trim();
}

function strayMessage(text: string): string {
  if (text.includes('\ufffd')) return `This line ${NOT_UNICODE}`;
  if (text.startsWith('#')) return 'Unexpected "#". Comments start with //.';
  const character = String.fromCodePoint(text.codePointAt(0)!);
  const code = character.codePointAt(0)!.toString(16).toUpperCase().padStart(4, '0');
  return `Unexpected character "${character}" (U+${code}). Names use A-Z, a-z, 0-9 and _.`;
}

/** Reports what is not a token and goes on, so that the parser sees the rest. */
export function tokenize(source: Source, report: Report): Token[] {
  const tokens: Token[] = [];
  let startsLine = true;
  let breaksSinceToken = 0;
  let doc: string | undefined;
  const { text: whole } = source;
  lexer.reset(whole);
  for (let at = 0; !report.isFull;) {
    // Half of all tokens would be plain spaces and line feeds. Stepping over them here saves a
    // large app a noticeable part of its start-up.
    let lineBreaks = 0;
    for (
      let code;
      (code = whole.charCodeAt(at)) === SPACE || code === LINE_FEED || code === RETURN;
      at++
    ) {
      if (code === LINE_FEED || (code === RETURN && whole.charCodeAt(at + 1) !== LINE_FEED))
        lineBreaks++;
    }
    if (lineBreaks > 0) startsLine = true;
    if (lineBreaks > 0 && (breaksSinceToken += lineBreaks) > 1) doc = undefined;
    lexer.index = at;
    const found = lexer.next();
    if (!found) break;
    const { type, text, offset: start } = found;
    at += text.length;
    if (type === 'space') continue;
    breaksSinceToken = 0;
    const kind = type as Token['kind'];
    const token: Token = { kind, text, source, start, end: at, startsLine, doc };
    switch (type) {
      case 'symbol':
      case 'name':
        break;
      case 'comment':
        if (text.includes('\ufffd')) report.warn(token, `This comment ${NOT_UNICODE}`);
        else if (startsLine) doc = (doc === undefined ? '' : `${doc}\n`) + commentText(text);
        continue;
      case 'openComment':
        report.error(token, 'This comment is never closed. Add */.');
        continue;
      case 'stray':
        report.error(token, strayMessage(text));
        continue;
      case 'curlyString':
        report.error(token, 'Curly quotes cannot enclose a string. Use straight quotes (").');
        token.kind = 'string';
        break;
      case 'openString':
        report.error(token, `This string is never closed. Add ${text[0]}.`);
        token.kind = 'string';
        break;
      case 'string':
        if (text.includes('\ufffd')) report.error(token, `This string ${NOT_UNICODE}`);
    }
    tokens.push(token);
    startsLine = false;
    doc = undefined;
  }
  const end = tokens.at(-1)?.end ?? 0;
  tokens.push({ kind: 'end', text: '', source, start: end, end, startsLine: true, doc: undefined });
  return tokens;
}
