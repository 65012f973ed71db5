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

const NAME = /[A-Za-z_]\w*/;
const NAME_HERE = new RegExp(NAME, 'y');
const SYMBOLS = new Set('{}()[]=:?,;.|<>');

/** With two members that moo has and its type definitions lack. */
type Lexer = moo.Lexer & { index: number; clone(): Lexer };

const rules = moo.compile({
  symbol: ['->', ...SYMBOLS],
  space: /[^\S\r\n]+/,
  name: NAME,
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
}) as Lexer;

const [LINE_FEED, RETURN, SPACE] = [10, 13, 32];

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

/** Gives false for text that the parser should not see. */
function checkToken(type: string | undefined, token: Token, report: Report): boolean {
  const { text } = token;
  if (type === 'openComment') report.error(token, 'This comment is never closed. Add */.');
  else if (type === 'stray') report.error(token, strayMessage(text));
  else if (type === 'curlyString')
    report.error(token, 'Curly quotes cannot enclose a string. Use straight quotes (").');
  else if (type === 'openString')
    report.error(token, `This string is never closed. Add ${text[0]}.`);
  else if (text.includes('\ufffd')) {
    if (type === 'string') report.error(token, `This string ${NOT_UNICODE}`);
    else report.warn(token, `This comment ${NOT_UNICODE}`);
  }
  if (type === 'curlyString' || type === 'openString') token.kind = 'string';
  return token.kind === 'string' || token.kind === 'number';
}

/**
 * Gives the function that reads the next token. It reports what is not a token and goes on, so that
 * the parser sees the rest.
 */
export function tokenize(source: Source, report: Report): () => Token {
  const { text: whole } = source;
  const lexer = rules.clone();
  lexer.reset(whole);
  let lastEnd = 0;
  return () => {
    let startsLine = lastEnd === 0;
    let doc: string | undefined;
    for (let lineBreaks = 0; ;) {
      // moo's match arrays and token objects would be a third of a large app's registerSchema, so
      // white space, names and one-character symbols take a short cut past it.
      let start = lexer.index;
      for (
        let code;
        (code = whole.charCodeAt(start)) === SPACE || code === LINE_FEED || code === RETURN;
        start++
      ) {
        if (code === SPACE || (code === RETURN && whole.charCodeAt(start + 1) === LINE_FEED))
          continue;
        startsLine = true;
        if (++lineBreaks > 1) doc = undefined;
      }
      NAME_HERE.lastIndex = start;
      const isSymbol = SYMBOLS.has(whole.charAt(start));
      if (isSymbol || NAME_HERE.test(whole)) {
        const end = (lastEnd = lexer.index = isSymbol ? start + 1 : NAME_HERE.lastIndex);
        return {
          kind: isSymbol ? 'symbol' : 'name',
          text: whole.slice(start, end),
          source,
          start,
          end,
          startsLine,
          doc,
        };
      }
      lexer.index = start;
      const found = lexer.next();
      if (!found) break;
      const { type, text } = found;
      if (type === 'space') continue;
      const token = {
        kind: type as Token['kind'],
        text,
        source,
        start,
        end: lexer.index,
        startsLine,
        doc,
      };
      if (type === 'symbol' || checkToken(type, token, report)) {
        lastEnd = token.end;
        return token;
      }
      if (report.isFull) break;
      if (type !== 'comment' || !startsLine || text.includes('\ufffd')) continue;
      doc = doc === undefined ? commentText(text) : `${doc}\n${commentText(text)}`;
      lineBreaks = 0;
    }
    lexer.index = whole.length;
    return {
      kind: 'end',
      text: '',
      source,
      start: lastEnd,
      end: lastEnd,
      startsLine: true,
      doc: undefined,
    };
  };
}
