import type { Report } from '../diagnostics.js';
import { MAX_NESTING, type Span } from '../source.js';
import { DECLARATION_KEYWORDS } from '../vocabulary.js';
import type { Token } from './lexer.js';

/** Unwinds to the nearest point of recovery. The problem is already reported. */
export const RECOVER = new Error('syntax error');
/** Unwinds out of the file. */
export const GIVE_UP = new Error('unreadable schema');

const MAX_LOOKAHEAD = 200;
const DECLARATION_STARTS = new Set(['[', ...DECLARATION_KEYWORDS]);
const OPENERS = ['{', '(', '['];
const CLOSERS = ['}', ')', ']'];

function describe(token: Token): string {
  if (token.kind === 'end') return 'the end of the file';
  return token.kind === 'string' ? 'a string' : `"${token.text.slice(0, 40)}"`;
}

/** A position in a file's tokens, with the steps that all productions share. */
export class Cursor {
  current: Token;
  previous: Token;
  private readonly upcoming: Token[] = [];
  private depth = 0;
  private lastFailure: Span | undefined;

  constructor(
    private readonly nextToken: () => Token,
    readonly report: Report,
  ) {
    this.current = nextToken();
    this.previous = this.current;
  }

  peek(ahead: number): Token {
    while (this.upcoming.length < ahead) this.upcoming.push(this.nextToken());
    return ahead === 0 ? this.current : this.upcoming[ahead - 1]!;
  }

  advance(): Token {
    const token = this.current;
    if (token.kind === 'end') return token;
    this.current = this.upcoming.length > 0 ? this.upcoming.shift()! : this.nextToken();
    this.previous = token;
    return token;
  }

  at(text: string): boolean {
    return this.current.text === text;
  }

  accept(text: string): boolean {
    if (this.current.text !== text) return false;
    this.advance();
    return true;
  }

  expect(text: string): void {
    if (!this.accept(text)) this.expected(`"${text}"`);
  }

  name(what: string): Token {
    const { kind, startsLine } = this.current;
    // What is left unfinished must not swallow the next declaration.
    return kind === 'name' && !(startsLine && this.atDeclaration(true))
      ? this.advance()
      : this.expected(what);
  }

  /** From the start of `first` to the end of the last token that was read. */
  spanFrom({ source, start }: Span): Span {
    return { source, start, end: this.previous.end };
  }

  expected(what: string, hint = ''): never {
    this.complain(`Expected ${what}, found ${describe(this.current)}.${hint}`);
    throw RECOVER;
  }

  /** Reports at the current token, once: a second message there would be an echo of the first. */
  complain(message: string): void {
    if (this.lastFailure !== this.current) this.report.error(this.current, message);
    this.lastFailure = this.current;
    if (this.report.isFull) throw GIVE_UP;
  }

  checkNesting(extraLevels: number): void {
    if (this.depth + extraLevels <= MAX_NESTING) return;
    this.report.error(
      this.current,
      `This is nested more than ${MAX_NESTING} levels deep. Flatten it, or name the inner part.`,
    );
    throw GIVE_UP;
  }

  nested<Result>(parse: () => Result): Result {
    this.checkNesting(1);
    this.depth++;
    try {
      return parse();
    } finally {
      this.depth--;
    }
  }

  /** List : open (Item (',' | ';')?)* close. A broken item is skipped and the rest are read. */
  list<Item>(open: string, close: string, parseItem: (cursor: Cursor) => Item): Item[] {
    this.expect(open);
    const items: Item[] = [];
    while (!this.accept(close)) {
      if (this.current.kind === 'end' || this.at('}') || this.atDeclaration(true)) {
        this.complain(`Expected "${close}" before ${describe(this.current)}.`);
        break;
      }
      const start = this.current;
      try {
        items.push(parseItem(this));
      } catch (error) {
        if (error !== RECOVER) throw error;
        this.skipItem(start, close);
      }
      while (this.at(',') || this.at(';')) this.advance();
    }
    return items;
  }

  /** Keywords are contextual, so it takes `keyword Name {` or `keyword Name =` to be sure. */
  atDeclaration(insideList: boolean): boolean {
    if (!DECLARATION_STARTS.has(this.current.text)) return false;
    let ahead = 0;
    while (this.peek(ahead).text === '[' && ahead < MAX_LOOKAHEAD) {
      ahead += this.peek(ahead + 2).text === '=' ? 5 : 3;
    }
    if (this.peek(ahead + 1).kind !== 'name') return false;
    if (!DECLARATION_KEYWORDS.includes(this.peek(ahead).text)) return false;
    const after = this.peek(ahead + 2).text;
    if (after === 'extends') return this.atBases(ahead + 3);
    // `union Other = "x"` could be two options of an enum.
    return (
      after === '{' || (after === '=' && !(insideList && this.peek(ahead + 3).kind === 'string'))
    );
  }

  /** Without its brace, `structure A extends B` could be four options of an enum. */
  private atBases(from: number): boolean {
    let ahead = from;
    while (this.peek(ahead + 1).text === ',' && ahead < MAX_LOOKAHEAD) ahead += 2;
    return this.peek(ahead).kind === 'name' && this.peek(ahead + 1).text === '{';
  }

  /** Moves to the next line, separator or closing bracket of the list that is being read. */
  private skipItem(start: Token, close: string): void {
    if (this.current === start) this.advance();
    for (let open = 0; this.current.kind !== 'end' && !this.atDeclaration(true); this.advance()) {
      const { text, startsLine } = this.current;
      if (open === 0 && (startsLine || [close, '}', ',', ';'].includes(text))) return;
      if (OPENERS.includes(text)) open++;
      else if (CLOSERS.includes(text) && open > 0) open--;
    }
  }
}
