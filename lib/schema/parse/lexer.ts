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
  space: { match: /\s+/, lineBreaks: true },
  name: /[A-Za-z_]\w*/,
  comment: [{ match: /\/\/[^\r\n]*/ }, { match: /\/\*[^]*?\*\//, lineBreaks: true }],
  openComment: { match: /\/\*[^]*/, lineBreaks: true },
  number: /-?\d+(?:\.\d+)?(?:[eE][+-]?\d+)?/,
  symbol: /->|[{}()[\]=:?,;.|<>]/,
  string: [
    { match: /"[^"\\\r\n]*(?:\\.[^"\\\r\n]*)*"/ },
    { match: /'[^'\\\r\n]*(?:\\.[^'\\\r\n]*)*'/ },
    // The lookahead tells a string of several lines from one whose closing quote is missing.
    { match: /"[^"]*"(?![^\s)},;])/, lineBreaks: true },
  ],
  curlyString: /[“”„‘’][^“”‘’"'\r\n]*[“”‘’"']?/,
  openString: /["'][^\r\n]*/,
  stray: /[^\s\w{}()[\]=:?,;.|<>"'/-]+|[/-]/,
});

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
  let doc: string | undefined;
  lexer.reset(source.text);
  for (let found = lexer.next(); found && !report.isFull; found = lexer.next()) {
    const { type, text, offset: start } = found;
    if (type === 'space') {
      if (text === ' ') continue;
      if (/[\r\n]/.test(text)) startsLine = true;
      if (doc !== undefined && text.split(/\r\n?|\n/).length > 2) doc = undefined;
      continue;
    }
    const kind = type as Token['kind'];
    const token: Token = { kind, text, source, start, end: start + text.length, startsLine, doc };
    switch (type) {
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
