import type { Declaration, EnumOption, Name, SchemaFile, Tag } from '../ast.js';
import type { Report } from '../diagnostics.js';
import { MAX_SOURCE_BYTES, type Source, type Span } from '../source.js';
import { anyOf, didYouMean, suggestOrList } from '../suggest.js';
import { BASE_TYPES, DECLARATION_KEYWORDS } from '../vocabulary.js';
import { Cursor, GIVE_UP, RECOVER } from './cursor.js';
import { tokenize } from './lexer.js';
import { parseLiteral, parseSettings } from './literal.js';
import { atPartial } from './lookahead.js';
import { parseMember, parseTags } from './members.js';
import { parseObject, parseType } from './types.js';
import { parseValidatorBody } from './validators.js';

function whyUnreadable({ text }: Source): string | undefined {
  if (text.length > MAX_SOURCE_BYTES)
    return 'This schema is over 8 MiB. Split it into several files.';
  if (text.includes('\0'))
    return 'This is binary data, or text in another encoding. Save the file as UTF-8.';
  return undefined;
}

/** File : Module Declaration* */
export function parseFile(source: Source, report: Report): SchemaFile {
  const file: SchemaFile = { source, module: undefined, declarations: [] };
  const unreadable = whyUnreadable(source);
  if (unreadable) {
    report.error({ source: { ...source, text: '' }, start: 0, end: 0 }, unreadable);
    return file;
  }
  const cursor = new Cursor(tokenize(source, report), report);
  try {
    recovering(cursor, () => {
      file.module = parseModule(cursor);
    });
    while (cursor.current.kind !== 'end') {
      if (!cursor.accept(';'))
        recovering(cursor, () => parseDeclaration(cursor, file.declarations));
    }
  } catch (error) {
    if (error !== GIVE_UP) throw error;
  }
  return file;
}

function recovering(cursor: Cursor, parse: () => void): void {
  try {
    parse();
  } catch (error) {
    if (error !== RECOVER) throw error;
    while (cursor.current.kind !== 'end' && !cursor.atDeclaration(false)) cursor.advance();
  }
}

/** Module : 'module' Name ('.' Name)* */
function parseModule(cursor: Cursor): Name {
  if (!cursor.accept('module')) {
    const hint = didYouMean(cursor.current.text, ['module']);
    cursor.expected('"module <name>" at the start of the file', hint);
  }
  const { source, start } = cursor.current;
  const parts: string[] = [];
  do parts.push(cursor.name('a module name').text);
  while (cursor.accept('.'));
  return { text: parts.join('.'), source, start, end: cursor.previous.end };
}

/** Declaration : Tags Keyword Name Body */
function parseDeclaration(cursor: Cursor, into: Declaration[]): void {
  const { source, start, doc } = cursor.current;
  const tags = parseTags(cursor);
  const keyword = cursor.current;
  if (!DECLARATION_KEYWORDS.includes(keyword.text)) {
    const isModule = keyword.text === 'module';
    const hint = isModule
      ? ' A file has one module.'
      : suggestOrList(keyword.text, DECLARATION_KEYWORDS);
    const name = cursor.peek(1);
    if (!isModule && keyword.kind === 'name' && name.kind === 'name') {
      into.push({ kind: 'broken', name, doc, span: name });
    }
    cursor.expected('a declaration', hint);
  }
  if (tags[0] && keyword.text !== 'interface') {
    cursor.report.error(tags[0].name, 'Only interfaces and their members take tags.');
  }
  cursor.advance();
  const name = cursor.name(`a name for the ${keyword.text}`);
  const span = { source, start, end: name.end };
  const head = { name, doc: doc ?? keyword.doc, span };
  into.push({ kind: 'broken', ...head });
  into[into.length - 1] = parseBody(cursor, keyword.text, head, tags);
  span.end = cursor.previous.end;
}

function parseBody(
  cursor: Cursor,
  keyword: string,
  head: { name: Name; doc: string | undefined; span: Span },
  tags: Tag[],
): Declaration {
  switch (keyword) {
    case 'interface':
      return { kind: keyword, ...head, tags, members: cursor.list('{', '}', parseMember) };
    case 'structure':
      return { kind: keyword, ...head, bases: parseBases(cursor), type: parseObject(cursor) };
    case 'error':
      if (!cursor.at('{'))
        cursor.expected('"{"', ' An error lists its own fields, or has {} for none.');
      return { kind: keyword, ...head, type: parseObject(cursor) };
    case 'enum':
      return { kind: keyword, ...head, options: cursor.list('{', '}', parseOption) };
    case 'zod_reference':
      return { kind: keyword, ...head, settings: parseSettings(cursor, '{', '=', '}') };
  }
  cursor.expect('=');
  switch (keyword) {
    case 'validator':
      return { kind: keyword, ...head, branches: parseValidatorBody(cursor) };
    case 'union':
      return { kind: keyword, ...head, type: parseType(cursor) };
    default: {
      if (atPartial(cursor))
        cursor.expected(
          'a type to restrict',
          ` To name a partial structure, write union ${head.name.text} = partial(...).`,
        );
      const parent = cursor.name(anyOf([...BASE_TYPES, 'another subtype']));
      if (!cursor.at('(') && (cursor.current.startsLine || cursor.current.text === ''))
        cursor.expected(
          '"("',
          ` A subtype with no restrictions is written subtype ${head.name.text} = ${parent.text}().`,
        );
      if (cursor.at('['))
        cursor.expected(
          '"("',
          ` To name an array, write union ${head.name.text} = ${parent.text}[](...).`,
        );
      return {
        kind: 'subtype',
        ...head,
        parent,
        restrictions: parseSettings(cursor, '(', ':', ')'),
      };
    }
  }
}

/** Option : Name ('=' String)? */
function parseOption(cursor: Cursor): EnumOption {
  const name = cursor.name('an option name');
  if (!cursor.accept('=')) return { name, doc: name.doc, value: name.text };
  if (cursor.current.kind !== 'string') cursor.expected('a string in quotes');
  return { name, doc: name.doc, value: String(parseLiteral(cursor).value) };
}

/** Bases : ('extends' Name (',' Name)*)? */
function parseBases(cursor: Cursor): Name[] {
  const bases: Name[] = [];
  if (!cursor.accept('extends')) return bases;
  do {
    if (atPartial(cursor))
      cursor.expected('the name of a structure', ' Hold a partial structure in a field.');
    bases.push(cursor.name('the name of a structure'));
  } while (cursor.accept(','));
  return bases;
}
