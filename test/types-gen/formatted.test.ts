import fs from 'node:fs';
import path from 'node:path';
import { format } from 'prettier';
import { expect, test } from 'vitest';
import { project, root } from '../support/project.js';

const FILE = 'my.app.eipc.d.ts';
const SCHEMA = String.raw`module my.app
validator V = AND(origin is "app://a" is_main_frame is true)
/// It's "quoted",
///
///    and indented.
enum Quotes { Single = "it's" Double = "\"a\"" Both = "'\"\\" Word = "string" Link = "a://b /* c */" }
zod_reference Far { import = "@acme/a-package-with-a-long-name/and/a/long/path" type = "T" schema = "s" }
union Choice = "a" | 1000000000000000000000000 | -0.00000001 | { kind: "b" } | [string, number?]
structure Row {
  new: Choice
  either: (string | number)[]
  maybe?: Quotes?[]
  nested: (("a" | "b") | (string | number)[])[]
  byKind: { Quotes -> { a: string } | { b: Far } }
  size: number = 1
}
error Full { limit: number }
[RendererAPI] [Validator=V] [ContextBridge] [LegacyAlias=Old]
interface Rows {
  /// Adds.
  add(first: Row, second: Row | string, third?: bytes) -> Row | Quotes
  new()
  [Event] changed(row: Row)
  [Store] all() -> Row[]
  [Stream] each() -> Row
}`;

const formatted = (text, options) => format(text, { parser: 'typescript', ...options });

function typed(source = SCHEMA) {
  const made = project({ 'a.eipc': source });
  expect(made.eipc('types')).toMatchObject({ status: 0 });
  return made;
}

test.each([
  {},
  { singleQuote: true, semi: false, printWidth: 100, trailingComma: 'none' },
  { printWidth: 1, useTabs: true, quoteProps: 'consistent', endOfLine: 'crlf' },
  { printWidth: 999, bracketSpacing: false, objectWrap: 'collapse', semi: false, endOfLine: 'cr' },
  { printWidth: 20, tabWidth: 8, experimentalTernaries: true, insertPragma: true },
])('types that Prettier has formatted with %j are up to date, and stay', async (options) => {
  const notes = fs.readFileSync(path.join(root, 'schemas/notes.eipc'), 'utf8');
  for (const source of [SCHEMA, notes]) {
    const { eipc, read, write, folder } = typed(source);
    const file = fs.readdirSync(folder).find((name) => name.endsWith('.d.ts'));
    const text = await formatted(read(file), options);
    expect(text).not.toBe(read(file));
    write(file, text);
    const current = { status: 0, output: `${file} is up to date.\n` };
    expect([eipc('types', '--check'), eipc('types'), read(file)]).toEqual([current, current, text]);
  }
});

function typedWithPrettier(files) {
  const made = project({ 'a.eipc': SCHEMA, 'package.json': '{}', ...files });
  fs.mkdirSync(made.at('node_modules'));
  fs.symlinkSync(
    path.join(root, 'node_modules/prettier'),
    made.at('node_modules/prettier'),
    'junction',
  );
  expect(made.eipc('types')).toMatchObject({ status: 0 });
  expect(made.eipc('types', '--check').status).toBe(0);
  return made.read(FILE);
}

test.each([{}, { semi: false, singleQuote: true, useTabs: true, printWidth: 40 }])(
  "types are written as the project's Prettier wants them with %j",
  async (options) => {
    const text = typedWithPrettier({ '.prettierrc': JSON.stringify(options) });
    expect(await formatted(text, options)).toBe(text);
  },
);

const REWRITING_PLUGIN = `import { parsers as usual } from 'prettier/plugins/typescript';
export const parsers = {
  typescript: { ...usual.typescript, preprocess: (text) => text.replace('limit: number', 'limit: any') },
};`;

test.each([
  ['is told to pass over them', { '.prettierignore': '*.d.ts' }],
  ['has broken settings', { '.prettierrc': '{' }],
  [
    'would change what they declare',
    { '.prettierrc': '{ "plugins": ["./plugin.mjs"] }', 'plugin.mjs': REWRITING_PLUGIN },
  ],
])('types are written as they are where Prettier %s', (_, files) => {
  expect(typedWithPrettier(files)).toBe(typed().read(FILE));
});

test('quoted keys make no difference', () => {
  const { eipc, read, write } = typed();
  write(FILE, read(FILE).replace('either:', "'either':").replace('maybe?:', '"maybe"?:'));
  expect(eipc('types', '--check').status).toBe(0);
});

test('formatted types still go stale, and are removed with their module', async () => {
  const { eipc, read, write, has } = typed();
  write(FILE, await formatted(read(FILE), { singleQuote: true, insertPragma: true }));
  for (const [from, to] of [
    ['limit: number', 'limit: string'],
    ['Adds.', 'Appends.'],
  ]) {
    write('a.eipc', SCHEMA.replace(from, to));
    expect(eipc('types', '--check')).toMatchObject({
      status: 1,
      output: expect.stringContaining('is stale'),
    });
  }
  write('a.eipc', SCHEMA.replace('my.app', 'Other'));
  expect([eipc('types').status, has(FILE)]).toEqual([0, false]);
});

test.each([
  ['limit: number', 'limit: any'],
  ['maybe?:', 'maybe:'],
  ['dispose(): void', 'dispose: void'],
  ['(string | number)[]', 'string | number[]'],
  ['| "string"', '| string'],
  ['"it\'s"', '"it\'s "'],
  ['a://b', 'a://c'],
  ['  size: number', '  // size: number'],
  ['export type Row', '// @ts-nocheck\nexport type Row'],
  ['"new"(', 'new('],
  ['"a.eipc"', '"b.eipc"'],
])('an edit of %s to %s fails the check', (from, to) => {
  const { eipc, read, write } = typed();
  expect(read(FILE)).toContain(from);
  write(FILE, read(FILE).replace(from, to));
  expect(eipc('types', '--check').status).toBe(1);
});
