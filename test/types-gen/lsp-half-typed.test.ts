import fs from 'node:fs';
import { expect, test } from 'vitest';
import { BUILT_INS } from '../../types-gen/lsp/built-ins.js';
import { usesIn } from '../../types-gen/lsp/occurrences.js';
import { CURSOR, startEditor } from './lsp-editor.js';

const NOTES = fs.readFileSync('schemas/notes.eipc', 'utf8');
const AWKWARD = `module union.enum
validator validator = { production?: dynamic_global(T) type: OR(href is "T" is_packaged is true) }
enum enum { union Other = "x" }
subtype T = string(pattern: "T") subtype U = T()
union union = | (T | { T?: U }[])? | enum
structure S { structure: T[] module: { string -> T? }, T: union; }
structure extends extends S, error { "T": [T(minLength: 1), [U]] = [] U: { enum -> T[](maxLength: 1) } = T }
error error { error: T }
[RendererAPI][Validator=validator] [LegacyAlias=T]
interface I { T(T: T) -> T[] [Sync] U() -> U [RateLimit=1] S(a: (S)) }`;

test.each([NOTES, AWKWARD])('a syntax error elsewhere changes no uses (%#)', (text) => {
  const uses = (whole) => usesIn({ filename: 'a', text: whole }).map(({ start }) => start);
  expect(uses(text).length).toBeGreaterThan(10);
  expect(uses(`${text}\n}`)).toEqual(uses(text));
});

test('every word that is offered has a meaning', () => {
  const bare = Object.values(BUILT_INS)
    .flat()
    .filter(({ doc }) => !doc);
  expect(bare.map(({ text }) => text)).toEqual(['true', 'false']);
});

test('every request is answered at each keystroke of a schema', async () => {
  const editor = await startEditor();
  for (let typed = 0; typed <= AWKWARD.length; typed++) {
    const place = editor.type('a.eipc', AWKWARD.slice(0, typed) + CURSOR);
    const [items, symbols] = await Promise.all(
      ['completion', 'documentSymbol', 'hover', 'definition', 'references'].map((method) =>
        editor.ask(method, place, { context: { includeDeclaration: true } }),
      ),
    );
    expect(items).toBeInstanceOf(Array);
    // VS Code drops the whole outline if one name lies outside its symbol.
    for (const { range, selectionRange } of symbols) {
      const order = range.end.line - selectionRange.end.line;
      expect(order || range.end.character - selectionRange.end.character).toBeGreaterThanOrEqual(0);
    }
  }
});
