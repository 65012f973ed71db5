import moo from 'moo';
import type { Name } from '../ast.js';
import type { Report } from '../diagnostics.js';
import type { Source, Span } from '../source.js';

export interface Token extends Name {
  kind: 'name' | 'string' | 'number' | 'symbol' | 'end';
  startsLine: boolean;
  /** The comment directly above this token. */
  doc: string | undefined;
}

// moo finds a rule of single characters by table, without running its regular expression.
const RULES: moo.Rules = {
  symbol: [...'{}()[]=:?,;.|<>'],
  space: [{ match: [' ', '\t'] }, { match: /[^\S\r\n]+/ }],
  lineBreak: [
    { match: '\n', lineBreaks: true },
    { match: /\r\n?/, lineBreaks: true },
  ],
  name: /[A-Za-z_]\w*/,
  arrow: '->',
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
};

/** The rules whose text reaches the parser. A faulty string still stands where a string belongs. */
const KINDS = new Map<string | undefined, Token['kind']>([
  ['name', 'name'],
  ['symbol', 'symbol'],
  ['arrow', 'symbol'],
  ['number', 'number'],
  ['string', 'string'],
  ['curlyString', 'string'],
  ['openString', 'string'],
]);

const NOT_UNICODE =
  'holds bytes that are not UTF-8, probably a legacy code page. Save the file as UTF-8.';

function commentText(comment: string): string {
  if (comment.startsWith('// ')) return comment.slice(3).trimEnd();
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

function reportFaults({ type, text }: moo.Token, span: Span, report: Report): void {
  if (type === 'openComment') report.error(span, 'This comment is never closed. Add */.');
  else if (type === 'stray') report.error(span, strayMessage(text));
  else if (type === 'curlyString')
    report.error(span, 'Curly quotes cannot enclose a string. Use straight quotes (").');
  else if (type === 'openString')
    report.error(span, `This string is never closed. Add ${text[0]}.`);
  else if (text.includes('\ufffd')) {
    if (type === 'string') report.error(span, `This string ${NOT_UNICODE}`);
    else report.warn(span, `This comment ${NOT_UNICODE}`);
  }
}

/**
 * Gives the function that reads the next token. It reports what is not a token and goes on, so that
 * the parser sees the rest.
 */
export function tokenize(source: Source, report: Report): () => Token {
  // A moo lexer holds its position, so each source has its own.
  const lexer = moo.compile(RULES).reset(source.text);
  let lastEnd = 0;
  return () => {
    let startsLine = lastEnd === 0;
    let doc: string | undefined;
    let lineBreaks = 0;
    for (let found = lexer.next(); found; found = lexer.next()) {
      const { type, text, offset: start } = found;
      if (type === 'space') continue;
      if (type === 'lineBreak') {
        startsLine = true;
        lineBreaks++;
        if (lineBreaks > 1) doc = undefined;
        continue;
      }
      const end = start + text.length;
      if (type !== 'name' && type !== 'symbol') reportFaults(found, { source, start, end }, report);
      const kind = KINDS.get(type);
      if (kind) {
        lastEnd = end;
        return { kind, text, source, start, end, startsLine, doc };
      }
      if (report.isFull) {
        // Nothing more can be reported, so the rest of the text is dropped.
        lexer.reset('');
      } else if (type === 'comment' && startsLine && !text.includes('\ufffd')) {
        doc = doc === undefined ? commentText(text) : `${doc}\n${commentText(text)}`;
        lineBreaks = 0;
      }
    }
    const span = { source, start: lastEnd, end: lastEnd };
    return { kind: 'end', text: '', ...span, startsLine: true, doc: undefined };
  };
}
