import { describe, expect, test } from 'vitest';
import { BUILT_IN_TYPES, CONDITIONS, RESTRICTIONS, TAGS } from '../../lib/schema/vocabulary.js';
import { startEditor } from './lsp-editor.js';

const FILES = {
  'types.eipc': 'module App\n// A row number.\nsubtype Id = number(minValue: 1)',
  'uses.eipc': 'module App\nsubtype Small = Id()\nstructure S { Id: { string -> Id[] } } // Id',
  'other.eipc': 'module Other\nenum Id { A }\nunion U = Id',
};

async function hover(text, options) {
  const editor = await startEditor(FILES, options);
  return (await editor.ask('hover', editor.type('a.eipc', `module App\n${text}`)))?.contents;
}

describe('hover', () => {
  test.each([
    ['union U = I‸d', '```eipc\nsubtype Id = number(minValue: 1)\n```\n\nA row number.'],
    [
      'interface I {\n// Reads.\n[Sync]\nge‸t(a?: (Id|null)[]) -> Id? }',
      '```eipc\n[Sync] get(a?: (Id | null)[]) -> Id?\n```\n\nReads.',
    ],
    ['structure T {\n// Its kind.\nstr‸ing: Id }', '```eipc\nstring: Id\n```\n\nIts kind.'],
    [
      'structure T { "a‸-b": [Id(maxValue: 2)]? = null }',
      '```eipc\n"a-b": [Id(maxValue: 2)]? = null\n```',
    ],
    ['enum E { Mac = "darwin" } structure T { a: E = M‸ac }', '```eipc\nMac = "darwin"\n```'],
    ['structure T { a‸: partial(S)[] }', '```eipc\na: partial(S)[]\n```'],
    ['union U = par‸tial(S)', expect.stringContaining('every field optional')],
    ['union U = partial(S‸)', '```eipc\nstructure S { Id: { string -> Id[] } }\n```'],
    ['structure T ext‸ends S {}', 'Takes over the fields of other structures.'],
    ['structure T { a: Id[](max‸Length: 1) }', RESTRICTIONS.get('maxLength').doc],
    ['enum E { Ma‸c = "darwin" }', '```eipc\nMac = "darwin"\n```'],
    ['structure T { a: by‸tes', BUILT_IN_TYPES.get('bytes')],
    ['interface I { [Sto‸re] s() }', TAGS.get('Store').doc],
    ['validator V = AND(ori‸gin', CONDITIONS.get('origin').doc],
    ['subtype T = string(starts‸With: "a")', RESTRICTIONS.get('startsWith').doc],
    ['validator V = AND(href starts‸With "a")', 'Starts with this text.'],
    ['validator V = dynamic_global(ori‸gin)', undefined],
    ['// I‸d', undefined],
  ])('on %j', async (text, expected) => {
    expect((await hover(text))?.value).toEqual(expected);
  });

  test('keeps schema text as text', async () => {
    const { value } = await hover('// ![a](app://b) <img> `c`\n// # d\nenum E‸ { A = "```" }');
    expect(value).toBe(
      '````eipc\nenum E { A = "```" }\n````\n\n!\\[a\\](app\\://b) \\<img\\> \\`c\\`\n\\# d',
    );
  });

  test('is plain for an editor without Markdown', async () => {
    expect(await hover('// *a*\nenum E‸ { A }', { capabilities: {} })).toEqual({
      kind: 'plaintext',
      value: 'enum E { A }\n\n*a*',
    });
  });
});

describe('definitions and references', () => {
  test("span the module's files and the half-typed member", async () => {
    const editor = await startEditor(FILES);
    const place = editor.type('a.eipc', 'module App\ninterface I {\n  get(Id: Id‸) ->\n  Id()');
    const references = async (includeDeclaration) =>
      (await editor.ask('references', place, { context: { includeDeclaration } })).map(editor.show);
    const uses = ['a.eipc:3 Id', 'uses.eipc:2 Id', 'uses.eipc:3 Id'];
    expect(editor.show(await editor.ask('definition', place))).toBe('types.eipc:3 Id');
    expect(await references(false)).toEqual(uses);
    expect(await references(true)).toEqual(['types.eipc:3 Id', ...uses]);
  });

  test('lead from a default to its option', async () => {
    const editor = await startEditor({ 'b.eipc': 'module App\n\nenum Mode { Dark }' });
    const place = editor.type('a.eipc', 'module App\nstructure S { mode: Mode = Da‸rk }');
    expect(editor.show(await editor.ask('definition', place))).toBe('b.eipc:3 Dark');
  });

  test('a built-in type has no definition unless the schema shadows it', async () => {
    const editor = await startEditor();
    const text = 'module App\nunion U = da‸te';
    expect(await editor.ask('definition', editor.type('a.eipc', text))).toBeNull();
    const place = editor.type('a.eipc', `${text}\nsubtype date = string()`);
    expect(editor.show(await editor.ask('definition', place))).toBe('a.eipc:3 date');
  });
});

describe('rename', () => {
  test('changes every use, and no field, comment or other module', async () => {
    const editor = await startEditor(FILES);
    const place = editor.type('a.eipc', 'module App\nunion U = I‸d | Missing | Id |');
    const range = await editor.ask('prepareRename', place);
    expect(editor.show({ uri: editor.uri('a.eipc'), range })).toBe('a.eipc:2 Id');
    expect(await editor.rename(place, 'RowKey')).toEqual({
      'a.eipc': 'module App\nunion U = RowKey | Missing | RowKey |',
      'types.eipc': 'module App\n// A row number.\nsubtype RowKey = number(minValue: 1)',
      'uses.eipc':
        'module App\nsubtype Small = RowKey()\nstructure S { Id: { string -> RowKey[] } } // Id',
    });
  });

  test.each([
    [
      'validator V = is_packaged is true [Validator=V‸] [LegacyAlias=V] interface I { V() }',
      'validator New = is_packaged is true [Validator=New] [LegacyAlias=V] interface I { V() }',
    ],
    [
      'structure B {} structure T extends B‸ { a: [B] }',
      'structure New {} structure T extends New { a: [New] }',
    ],
    [
      'enum E‸ { A } union U = { E -> E[](maxLength: 1) }',
      'enum New { A } union U = { New -> New[](maxLength: 1) }',
    ],
    [
      'enum E { A‸ } enum F { A } error X { e: E = A f: F = A }',
      'enum E { New } enum F { A } error X { e: E = New f: F = A }',
    ],
    ['structure T { "a‸-b": Missing }', 'structure T { New: Missing }'],
    ['structure B { b: partial(B‸) }', 'structure New { b: partial(New) }'],
    [
      'structure partial‸ {} union U = partial(partial) | partial |',
      'structure New {} union U = partial(New) | New |',
    ],
    ['structure a { a‸: a }', 'structure a { New: a }'],
    ['enum E { A } enum E‸ { B } union U = E', 'enum E { A } enum New { B } union U = E'],
  ])('in %j', async (before, after) => {
    const editor = await startEditor();
    const place = editor.type('a.eipc', `module App\n${before}`);
    expect(await editor.rename(place, 'New')).toEqual({ 'a.eipc': `module App\n${after}` });
  });

  test('edits a file as it is now, though nobody reported its change', async () => {
    const editor = await startEditor({ 'b.eipc': 'module App\nunion U = E' });
    const place = editor.type('a.eipc', 'module App\nenum E‸ { A }');
    await editor.ask('prepareRename', place);
    editor.write('b.eipc', 'module App\n\nunion Moved = E');
    expect((await editor.rename(place, 'F'))['b.eipc']).toBe('module App\n\nunion Moved = F');
  });

  test.each([
    ['enum E‸ { A }', '2 b', '"2 b" is not a name.'],
    ['enum E‸ { A }', '', '"" is not a name.'],
    ['enum E‸ { A }', 'Id', 'Cannot rename "E" to "Id": Module App already declares that name.'],
    ['enum E‸ { A }', 'boolean', '"boolean" is a built-in type.'],
    ['enum E‸ { A }', 'true', '"true" is a built-in type.'],
    ['enum E‸ { A } union U = date', 'date', 'This module uses the built-in type of that name.'],
    ['enum E‸ { A } interface X {}', 'IXImpl', 'a type made for interface "X"'],
    ['structure T { a‸: Id b: Id }', 'b', 'Duplicate field "b".'],
    ['structure T extends S { a‸: Id }', 'Id', 'Field "Id" is also inherited.'],
    ['interface I { a‸() [Event] Saved() }', 'onSaved', 'both need the name "onSaved"'],
  ])('in %j refuses %j', async (text, newName, message) => {
    const editor = await startEditor(FILES);
    const place = editor.type('a.eipc', `module App\n${text}`);
    await expect(editor.rename(place, newName)).rejects.toThrow(message);
  });

  test('does not begin on a built-in word', async () => {
    const editor = await startEditor();
    const place = editor.type('a.eipc', 'module App\nunion U = str‸ing');
    await expect(editor.ask('prepareRename', place)).rejects.toThrow("Only the schema's own");
  });
});

test('the outline nests members, fields and options, and survives a broken declaration', async () => {
  const editor = await startEditor(FILES);
  const place = editor.type(
    'a.eipc',
    `module App
    enum E { A }
    subtype Broken = string
    structure T { inner: { deep: Id }[] }
    error Lost { "": [{ at: Id }] }
    interface I { get(id: Id) [Event] changed() [Store] state() -> T }`,
  );
  const shape = ({ name, children }) => (children.length ? { [name]: children.map(shape) } : name);
  const symbols = await editor.ask('documentSymbol', place);
  expect(symbols.map(shape)).toEqual([
    { E: ['A'] },
    'Broken',
    { T: [{ inner: ['deep'] }] },
    { Lost: [{ '""': ['at'] }] },
    { I: ['get', 'changed', 'state'] },
  ]);
  expect(symbols.at(-1).children.map(({ kind }) => kind)).toEqual([6, 24, 7]);
});

test('a plain client gets flat symbols, plain text and no prepared rename', async () => {
  const editor = await startEditor({}, { capabilities: {} });
  const place = editor.type('a.eipc', 'module A structure S { a: ‸string }');
  expect(await editor.ask('documentSymbol', place)).toMatchObject([
    { name: 'S', location: { uri: editor.uri('a.eipc') } },
    { name: 'a', containerName: 'S' },
  ]);
  const items = await editor.ask('completion', place);
  expect(items.find(({ label }) => label === 'bytes').documentation).toBeTypeOf('string');
  expect(editor.offered.renameProvider).toBe(true);
  expect((await startEditor()).offered.renameProvider).toEqual({ prepareProvider: true });
});
