import { expect, test } from 'vitest';
import {
  BUILT_IN_TYPES,
  CONDITIONS,
  DECLARATION_KEYWORDS,
  OPERATORS,
} from '../../lib/schema/vocabulary.js';
import { startEditor } from './lsp-editor.js';

const SHARED = `module App
validator Own = AND(origin is "app://a" is_main_frame is true)
// How many.
subtype Count = number(minValue: 0)
structure User {}
[RendererAPI] [Validator=Own] interface Users {}`;

const TYPES = ['Count', 'User', 'partial', ...BUILT_IN_TYPES.keys()];
const RULES = [...CONDITIONS.keys(), 'AND', 'OR', 'dynamic_global'];
const LIMITS = ['RateLimit', 'MaxSize'];
const INTERFACE_TAGS = ['RendererAPI', 'MainAPI', 'ContextBridge', 'Validator', 'LegacyAlias'];
const MEMBER_TAGS = [
  'Sync',
  'Event',
  'Queued',
  'Store',
  'Stream',
  'NotImplemented',
  'Confirm',
  ...LIMITS,
];

async function complete(text, extra) {
  const editor = await startEditor({ 'shared.eipc': SHARED });
  return editor.ask('completion', editor.type('a.eipc', text), extra);
}

const CASES = [
  ['‸', DECLARATION_KEYWORDS],
  ['enum E { A }\nstr‸', DECLARATION_KEYWORDS],
  ['union U = User[]\n‸', DECLARATION_KEYWORDS],
  ['validator V = is_packaged is true\n‸', DECLARATION_KEYWORDS],
  ['/* a */ // b /*\n‸', DECLARATION_KEYWORDS],
  ['structure ‸', []],
  ['enum E { ‸ }', []],
  ['structure S { ‸ }', []],
  ['structure S { a: string\n  ‸ }', []],
  ['structure S { a: User[‸] }', []],
  ['interface I { get() -> User[‸] }', []],
  ['interface I { get(‸) }', []],
  ['interface I { get(a: ‸', TYPES],
  ['interface I { get(type?: Us‸er) }', TYPES],
  ['interface I { get() ->‸\n  other() }', TYPES],
  ['interface I { get() -> { a: { string -> (User | ‸', TYPES],
  ['structure S { a: ‸\n  b: string }', [...TYPES, 'S']],
  ['union U = "a" | ‸', [...TYPES, 'U']],
  ['subtype T = ‸', ['Count', 'string', 'number', 'bytes', 'url', 'path', 'filename', 'file']],
  ['union U = url(schemes: ["https" "mailto"] ‸', ['schemes', 'hosts', 'within']],
  ['subtype T = path(extensions: [‸', []],
  ['subtype T = string(‸', ['minLength', 'maxLength', 'startsWith', 'endsWith', 'pattern']],
  ['subtype T = Count(minValue: 1 ‸)', ['minValue', 'maxValue', 'integer']],
  ['subtype T = Count(integer: ‸)', ['true', 'false']],
  ['subtype T = Count(minValue: ‸)', []],
  ['subtype T = bytes(‸', ['minLength', 'maxLength']],
  ['structure S { a: Count(‸) }', ['minValue', 'maxValue', 'integer']],
  ['union U = User[](minLength: 1 ‸', ['minLength', 'maxLength']],
  ['interface I { get(a: number(integer: ‸', ['true', 'false']],
  ['structure S { a: string(minLength: 1) ‸', []],
  ['interface I { get() -> [Count,\n  ‸', TYPES],
  ['interface I { get() -> [Count]\n  [‸', MEMBER_TAGS],
  ['error E { a: ‸', TYPES],
  ['interface I { set(a: partial(‸)) }', ['User']],
  ['union U = partial(Us‸', ['User']],
  ['union U = partial({ a: ‸', [...TYPES, 'U']],
  ['union U = partial(User)\n‸', DECLARATION_KEYWORDS],
  ['interface I { get() -> partial(User) other(a: ‸', TYPES],
  ['interface I { get() -> partial(User)[](‸', ['minLength', 'maxLength']],
  ['interface I { partial(‸', []],
  ['subtype partial = bytes() union U = partial(‸)', ['minLength', 'maxLength']],
  ['error E {}\ninterface I { get(a: [‸', TYPES],
  [
    'enum E { A } subtype T = string()\nunion U = { ‸ -> User }',
    ['E', 'T', 'string', 'url', 'path', 'filename'],
  ],
  ['structure S ‸', ['extends']],
  ['structure S extends ‸', ['User']],
  ['structure B {} structure S extends B, ‸ {}', ['B', 'User']],
  ['enum E { A B } structure S { a: E? = ‸ }', ['A', 'B', 'null']],
  ['enum E { A B } structure S { a: E[] = ‸ }', []],
  ['interface I { get(a: boolean = ‸', ['true', 'false']],
  ['validator V = AND(role ‸)', ['is']],
  ['zod_reference R { ‸', ['import', 'type', 'schema']],
  ['[‸', [...INTERFACE_TAGS, ...LIMITS]],
  ['[RendererAPI][‸]\ninterface I {}', [...INTERFACE_TAGS, ...LIMITS]],
  ['[Validator=‸]', ['Own']],
  ['validator Half = AND\n[Validator=‸]\ninterface I {}', ['Own', 'Half']],
  ['[RateLimit=‸]', []],
  ['interface I { a() -> User\n  [‸] b() }', MEMBER_TAGS],
  ['interface I { [Sync\n  a()\n  [‸', MEMBER_TAGS],
  ['validator V = ‸', RULES],
  ['validator V = { ‸ }', ['production', 'development']],
  ['validator V = { production: AND(origin is "a" OR(‸', RULES],
  ['structure Open { a: {\nvalidator V = AND(‸', RULES],
  ['validator V = AND(origin ‸)', OPERATORS],
  ['validator V = AND(origin\n  is_packaged ‸)', ['is']],
  ['validator V = AND(is_packaged is ‸)', ['true', 'false']],
  ['validator V = AND(hostname ‸)', ['is', 'startsWith', 'endsWith']],
  ['validator V = AND(origin is ‸)', []],
  ['validator V = AND(origin is "a‸")', []],
  ['validator V = AND(dynamic_global(‸))', []],
  ['structure S { a: // ‸\n}', []],
  ['structure S { a: /* \n ‸ */ }', []],
];

test('offers what fits the place, and nothing else', async () => {
  const editor = await startEditor({ 'shared.eipc': SHARED });
  for (const [text, labels] of CASES) {
    const items = await editor.ask('completion', editor.type('a.eipc', `module App\n${text}`));
    expect.soft(items.map(({ label }) => label).sort(), text).toEqual([...labels].sort());
  }
});

test('opens by itself after "=" only in a tag', async () => {
  const context = { triggerKind: 2, triggerCharacter: '=' };
  expect(await complete('module App\n[Validator=‸', { context })).toMatchObject([{ label: 'Own' }]);
  expect(await complete('module App\nunion U =‸', { context })).toEqual([]);
});

test('an empty file starts with module', async () => {
  expect(await complete('‸')).toMatchObject([{ label: 'module' }]);
});

test("documents each item, the schema's own as plain text", async () => {
  const items = await complete('module App\nenum date { A }\nunion U = ‸');
  const named = (name) => items.filter(({ label }) => label === name);
  expect(named('Count')).toMatchObject([{ detail: 'subtype', documentation: 'How many.' }]);
  expect(named('bytes')).toMatchObject([{ documentation: { value: 'A `Uint8Array`.' } }]);
  expect(named('date')).toMatchObject([{ detail: 'enum' }]);
});
