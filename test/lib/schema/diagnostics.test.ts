import { describe, expect, test } from 'vitest';
import { compile } from '../../../lib/schema/compile.js';
import { formatDiagnostic, stopsLoading } from '../../../lib/schema/diagnostics.js';
import { compileText, problems } from '../../support/schema.js';

const V = 'validator V = AND(is_main_frame is true)';
const inInterface = (members, tags = '[RendererAPI]') =>
  `${tags} [Validator=V] interface I {\n${members}\n}\n${V}`;

describe('each mistake has its place and its fix', () => {
  test.each([
    ['structure S { a: Strng }', '2:18 Unknown type "Strng". Did you mean "string"?'],
    ['structure S { a: String }', '2:18 Unknown type "String". Did you mean "string"?'],
    ['structure S { a: any }', '2:18 Unknown type "any". Did you mean "unknown"?'],
    ['structure User { a: Usre }', '2:21 Unknown type "Usre". Did you mean "User"?'],
    [
      `structure S { a: V }\n${V}`,
      '2:18 "V" is a validator, not a type. Describe data with a structure.',
    ],
    [
      'structure S { a: Array<string> }',
      '2:23 Expected a type without "<", found "<". Write T[] for an array and { string -> T } for a record. Results need no Promise.',
    ],
    [
      'structure S { a: string a: number }',
      '2:25 Duplicate field "a". Rename or remove one. (2:15)',
    ],
    [
      'structure S { a: { number -> S } }',
      '2:20 The keys of a record are strings. Use string, an enum or a string subtype.',
    ],
    ['enum S { A }\nstructure S { a: S }', '3:11 Duplicate name "S". Rename or remove one. (2:6)'],
    ['enum E { A = "x" B = "x" }', '2:18 Duplicate enum value "x". Rename or remove one. (2:10)'],
    ['enum string { A }', '2:6 "string" is a built-in type. Choose another name.'],
    [
      'struct S { a: string }\nunion U = S',
      '2:1 Expected a declaration, found "struct". Did you mean "structure"?',
    ],
    [
      'subtype A = B(minValue: 1)\nsubtype B = A(minValue: 1)',
      '3:13 Subtypes form a cycle: A -> B -> A. Base one on string or number.',
    ],
    [
      'union A = B | string\nunion B = A?',
      '3:11 Union "A" is its own branch: A -> B -> A. Remove one of these.',
    ],
    [
      'subtype S = string(minLenght: 1)',
      '2:20 Unknown restriction "minLenght". Did you mean "minLength"?',
    ],
    [
      'subtype S = number(minLength: 1)',
      '2:20 "minLength" restricts a string, bytes or an array, but this is a number. Choose from: minValue, maxValue, integer.',
    ],
    ['subtype S = number(minValue: "1")', '2:30 "minValue" takes a number, not a string.'],
    [
      'subtype A = number(maxValue: 3)\nsubtype B = A(minValue: 4)',
      '3:9 No value fits subtype "B": minValue 4 is above maxValue 3.',
    ],
    [
      'subtype S = number(integer: true minValue: 0.2 maxValue: 0.8)',
      '2:9 No value fits subtype "S": no integer lies between 0.2 and 0.8.',
    ],
    [
      'subtype S = string(startsWith: "abc" maxLength: 2)',
      '2:9 No value fits subtype "S": its required text is longer than maxLength 2.',
    ],
    [
      'subtype S = string(pattern: "(")',
      '2:29 This pattern is not a valid regular expression (with the u flag): Unterminated group.',
    ],
    [
      'subtype S = boolean(minValue: 1)',
      '2:13 Subtype "S" must be based on string, number, bytes, url, path, filename, file or another subtype.',
    ],
    ['validator W = AND(orign is "a")', '2:19 Unknown condition "orign". Did you mean "origin"?'],
    [
      'validator W = AND(origin is true)',
      '2:29 "origin" is a string, not a boolean. Compare it with a string in quotes.',
    ],
    [
      'validator W = AND(is_packaged is "true")',
      '2:34 "is_packaged" is a boolean, not a string. Compare it with true or false, without quotes.',
    ],
    ['validator W = AND()', '2:15 AND() needs at least one condition.'],
    [
      'validator W = and(is_packaged is true)',
      '2:15 Expected a condition, found "and". Did you mean "AND"?',
    ],
    ['enum E { A = “a” }', '2:14 Curly quotes cannot enclose a string. Use straight quotes (").'],
    ['enum E { A = "a\n B = "b" }', '2:14 This string is never closed. Add ".'],
    ['zod_reference R { import = "./a" type = "R" }', '2:15 Reference "R" needs schema = "...".'],
    [
      'zod_reference R { import = "./a" type = "R; x" schema = "r" }',
      '2:41 "type" must be the name of an exported TypeScript type.',
    ],
    [
      inInterface('', '[rendererapi]'),
      '2:2 Unknown tag "rendererapi". Did you mean "RendererAPI"?',
    ],
    [
      inInterface('', '[RendererAPI] [Validator=W]'),
      '2:26 Unknown validator "W". Declare it: validator W = AND(...).',
    ],
    [
      inInterface('', '[MainAPI] [RendererAPI]'),
      '2:12 [RendererAPI] cannot be combined with [MainAPI]. Remove one.',
    ],
    [inInterface('get(): string'), '3:6 A result follows "->", as in get() -> string.'],
    [
      inInterface('[Store] [Sync] s() -> string'),
      '3:10 [Sync] cannot be combined with [Store]. Remove one.',
    ],
    [
      inInterface('[Event] e() -> string'),
      '3:9 Event "e" cannot have a result. Remove the "->" and its type.',
    ],
    [inInterface('[Stream] s()'), '3:10 The stream "s" needs the type of its items: s() -> Type.'],
    [
      inInterface('[RateLimit=0] m()'),
      '3:12 [RateLimit] needs a whole number above 0: [RateLimit=10].',
    ],
    [
      inInterface('[Sync] m()', '[MainAPI]'),
      '3:2 A [MainAPI] has plain methods only. Remove [Sync].',
    ],
    [
      inInterface('[Queued] m()'),
      '3:2 Only an event can be queued. Add [Event], or remove [Queued].',
    ],
    [
      inInterface('[Store] [Queued] s() -> string'),
      '3:10 Only an event can be queued. Add [Event], or remove [Queued].',
    ],
    [
      inInterface('[Queued] m()', '[MainAPI]'),
      '3:2 A [MainAPI] has plain methods only. Remove [Queued].',
    ],
    [
      inInterface('m("a-b": string)'),
      "3:3 An argument's name takes no quotes. Use A-Z, a-z, 0-9 and _.",
    ],
    [inInterface('m() ->\n[Sync] n()'), '4:1 Expected a type, found "[".'],
    [inInterface('m() ->\ncut(maxLength: number)'), '4:1 Expected a type, found "cut".'],
    [inInterface('m(a: number = "1")'), '3:15 This default does not fit "a". Write a number.'],
    ['validator W = role startsWith "a"', '2:20 A role is matched whole. Write role is "name".'],
    ['validator W = role is ""', '2:23 A role needs a name, as in role is "settings".'],
    [
      'validator W = role is true',
      '2:23 "role" is a string, not a boolean. Compare it with a string in quotes.',
    ],
    ['error DENIED {}', '2:7 "DENIED" is one of eipc\'s own error codes. Choose another name.'],
    [
      'error E {}\nunion U = E',
      '3:11 "E" is an error, not a type. Describe data with a structure.',
    ],
    ['error E { a: Nope }', '2:14 Unknown type "Nope".'],
    ['error E {}\nenum E { A }', '3:6 Duplicate name "E". Rename or remove one. (2:7)'],
    [inInterface('m()\nm()'), '4:1 Duplicate member "m". Rename or remove one. (3:1)'],
    [
      inInterface('[Event] foo()\nonFoo()'),
      '4:1 "onFoo" and "foo" both need the name "onFoo". Rename one. (3:9)',
    ],
    [
      inInterface('[Store] a() -> string\ngetInitialAState()'),
      '4:1 "getInitialAState" and "a" both need the name "getInitialAState". Rename one. (3:9)',
    ],
  ])('%s', (body, expected) => expect(problems(body)).toEqual([expected]));
});

test('a syntax error hides no later problem, and causes no false one', () => {
  const body = [
    'structure A {',
    '  a:',
    '  b?: Nope',
    '  c string',
    'subtype B =',
    'structure C { a: A b: B }',
    'union D = C | Gone',
  ];
  expect(problems(body.join('\n'))).toEqual([
    '4:3 Expected a type, found "b".',
    '4:7 Unknown type "Nope".',
    '5:5 Expected ":" and a type after "c", found "string".',
    '6:1 Expected "}" before "subtype".',
    '7:1 Expected string, number, bytes, url, path, filename, file or another subtype, found "structure".',
    '8:15 Unknown type "Gone".',
  ]);
});

test('a duplicate across files shows both lines, with carets', () => {
  const { diagnostics } = compile([
    { filename: 'a.eipc', text: 'module M\nenum Kind { A }' },
    { filename: 'b.eipc', text: 'module M\r\n\tenum Kind { B } // \x1b[31m' },
  ]);
  expect(diagnostics.map((each) => formatDiagnostic(each).split('\n'))).toEqual([
    [
      'b.eipc:2:7: error: Duplicate name "Kind". Rename or remove one.',
      '  2 |  enum Kind { B } // \ufffd[31m',
      '    |       ^^^^',
      'a.eipc:2:6: note: The first is here.',
      '  2 | enum Kind { A }',
      '    |      ^^^^',
    ],
  ]);
});

test('what the generator accepts still loads, though check may object', () => {
  const { diagnostics } = compileText(`module type.string
    validator V = { production?: AND(is_packaged is true) production: OR(is_packaged is true) }
    enum Words { union date = "x" bytes }
    structure date { type: string module?: number? string: { string -> { union: date[] } } interface: null }
    subtype Twice = string(minLength: 1 minLength: 2 startsWith: "two
lines")
    [RendererAPI] [Validator=V] [ContextBridge] [ContextBridge] [LegacyAlias=A] [LegacyAlias=B]
    interface union { union(type?: string, date: date) -> void [Event] [Sync] date() [Event] [NotImplemented] gone() [Sync=Yes] now() }`);
  expect(diagnostics.filter(stopsLoading)).toEqual([]);
  expect(diagnostics.map(({ severity }) => severity)).toEqual([
    'error',
    'warning',
    'error',
    'error',
  ]);
});

test.each([
  ['structures', `structure S ${'{ a: '.repeat(100_000)}`],
  ['arrays', `union U = string${'[]'.repeat(100_000)}`],
  ['tuples', `union U = ${'['.repeat(100_000)}`],
  [
    'bases',
    Array.from(
      { length: 70 },
      (_, n) => `structure S${n} ${n === 69 ? '' : `extends S${n + 1}`} {}`,
    ).join('\n'),
  ],
  [
    'defaults',
    Array.from(
      { length: 70 },
      (_, n) => `structure S${n} { ${n === 69 ? '' : `a: S${n + 1} = {}`} }`,
    ).join('\n'),
  ],
  ['rules', `validator V = ${'AND('.repeat(100_000)}`],
  [
    'subtypes',
    Array.from(
      { length: 70 },
      (_, n) => `subtype S${n} = ${n === 69 ? 'number' : `S${n + 1}`}(minValue: 1)`,
    ).join('\n'),
  ],
  [
    'unions',
    Array.from(
      { length: 70 },
      (_, n) => `union U${n} = ${n === 69 ? 'number' : `U${n + 1}`} | string`,
    ).join('\n'),
  ],
])('%s nested over 64 levels are refused', (_, body) => {
  expect(problems(body)).toEqual([expect.stringContaining('more than 64 levels')]);
});

test('64 levels are fine, 8 MiB is not, and noise gives a bounded report', () => {
  expect(problems(`structure S ${'{ a: '.repeat(64)}string${'}'.repeat(64)}`)).toEqual([]);
  expect(problems(' '.repeat(8 * 1024 * 1024))).toEqual([expect.stringContaining('over 8 MiB')]);
  expect(problems('@ '.repeat(100_000))).toHaveLength(200);
});

test.each([
  [
    'error Busy',
    '2:11 Expected "{", found the end of the file. An error lists its own fields, or has {} for none.',
  ],
  [
    'subtype T = string[](maxLength: 2)',
    '2:19 Expected "(", found "[". To name an array, write union T = string[](...).',
  ],
  [
    'union P = [x: number]',
    "2:12 A tuple's items have no names. Write just the type, or use { name: Type }.",
  ],
])('a habit from TypeScript is told its fix: %s', (body, problem) =>
  expect(problems(body)).toEqual([problem]),
);
