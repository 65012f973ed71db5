import { expect, test } from 'vitest';
import { z } from 'zod';
import { endsOf, validatorOf } from '../../support/values.js';

const DECLARED = `enum Mode { Light Dark = "dark" }
subtype Tag = string(minLength: 2) subtype Key = bytes(minLength: 2)
structure Id { id: number } structure Named extends Id { name: string }
structure Dated extends Id { at?: date } structure Item extends Named, Dated { mode: Mode }`;
const bytes = (length) => new Uint8Array(length);

// A type, the values that cross unchanged, then those that are refused, with the reason.
const CASES = [
  [
    'string(minLength: 1 maxLength: 2)',
    ['a', 'ab'],
    ['', ': expected a length of at least 1'],
    ['abc', ': expected a length of at most 2'],
    [1, ': expected string, got number'],
  ],
  [
    'number(integer: true maxValue: 3)?',
    [3, null],
    [4, ': expected at most 3'],
    [0.5, ': expected an integer'],
  ],
  [
    'Tag(maxLength: 3)',
    ['abc'],
    ['a', ': expected a length of at least 2'],
    ['abcd', ': expected a length of at most 3'],
  ],
  [
    'Tag[](minLength: 1 maxLength: 2)',
    [['ab'], ['ab', 'cd']],
    [[], ': expected a length of at least 1'],
    [['ab', 'ab', 'ab'], ': expected a length of at most 2'],
    [['a'], '[0]: expected a length of at least 2'],
    ['ab', ': expected array, got string'],
  ],
  ['number[](maxLength: 0)', [[]], [[1], ': expected a length of at most 0']],
  [
    'number[](maxLength: 1)[](minLength: 2)',
    [[[], [1]]],
    [[[]], ': expected a length of at least 2'],
    [[[], [1, 2]], '[1]: expected a length of at most 1'],
  ],
  [
    'bytes(minLength: 1 maxLength: 2)',
    [bytes(1), bytes(2)],
    [bytes(0), ': expected a length of at least 1'],
    [bytes(3), ': expected a length of at most 2'],
    [new ArrayBuffer(3), ': expected a length of at most 2'],
    ['ab', ': expected Uint8Array, got string'],
  ],
  [
    'Key(maxLength: 2)',
    [bytes(2)],
    [bytes(1), ': expected a length of at least 2'],
    [bytes(3), ': expected a length of at most 2'],
  ],
  [
    '{ Mode -> number }',
    [{}, { dark: 1, Light: 2 }],
    [{ Dark: 1 }, '.Dark: expected "Light" | "dark" as the key'],
    [{ dark: '' }, '.dark: expected number, got string'],
    [[], ': expected object, got array'],
  ],
  [
    '{ Tag -> bigint }',
    [{ ab: 1n }],
    [{ a: 1n }, '.a: expected a length of at least 2 as the key'],
  ],
  [
    '{ string(startsWith: "x-") -> string }',
    [{ 'x-a': '' }],
    [{ 'y-a': '' }, '["y-a"]: expected a string that starts with "x-" as the key'],
  ],
  [
    'Item',
    [{ id: 1, name: '', at: new Date(0), mode: 'dark' }],
    [{ name: '', mode: 'dark' }, '.id: expected number, got undefined'],
    [{ id: 1, name: '', at: 0 }, '.at: expected a valid Date, got number'],
  ],
  [
    '[number, Mode?]',
    [
      [1, null],
      [1, 'dark'],
    ],
    [[1], ': expected a length of exactly 2'],
    [[1, null, 3], ': expected a length of exactly 2'],
    [['', null], '[0]: expected number, got string'],
    [Object.assign(Array(2), { 0: 1 }), '[1]: expected an item, not a hole'],
    [{ 0: 1, 1: null, length: 2 }, ': expected array, got object'],
  ],
  [
    '{ "content-type": string "10"?: number ""?: true }',
    [{ 'content-type': '' }, { 10: 1, 'content-type': '', '': true }],
    [{}, '["content-type"]: expected string, got undefined'],
    [{ 'content-type': '', 10: '' }, '["10"]: expected number, got string'],
  ],
  [
    'bigint',
    [0n, -(2n ** 200n)],
    [1, ': expected bigint, got number'],
    [Object(1n), ': expected bigint, got BigInt'],
  ],
  [
    'bigint | number | bytes(maxLength: 1)',
    [1n, 1, bytes(1)],
    [bytes(2), ': expected a length of at most 1'],
    ['', ': expected bigint | number | bytes, got string'],
  ],
  ['Tag(maxLength: 2) | Tag(minLength: 4)', ['ab', 'abcd'], ['abc', ': expected Tag, got string']],
  [
    '[number] | [string, string]',
    [[1], ['', '']],
    [[1, 1], ': expected array of 1 | array of 2, got array'],
  ],
  ['[number, number] | string', [[1, 2], ''], [[1], ': expected a length of exactly 2']],
  [
    'number[](maxLength: 1) | string[](minLength: 2) | null',
    [[1], ['', ''], null],
    [[1, 2], ': expected array | null, got array'],
  ],
  [
    '{ Mode -> number } | { other: number }',
    [{ dark: 1 }, { other: 1 }],
    [{ third: 1 }, ': expected object, got object'],
  ],
  [
    'Id | Named | Item',
    [{ id: 1 }, { id: 1, name: '' }, { id: 1, name: '', mode: 'dark' }],
    [1, ': expected Id | Named | Item, got number'],
  ],
  [
    '{ "x-kind": 1 at: [date] } | { "x-kind": 2 }',
    [{ 'x-kind': 2 }],
    [{ 'x-kind': 3 }, '["x-kind"]: expected 1 | 2, got number'],
    [{ 'x-kind': 1, at: [] }, '.at: expected a length of exactly 1'],
  ],
];

test.each(CASES)('%s, in both directions', (type, valid, ...refused) => {
  const check = validatorOf(type, DECLARED);
  for (const value of valid) expect(check(value)).toStrictEqual(value);
  for (const [value, reason] of refused) expect(check(value)).toBe(`value${reason}`);
});

test('bytes take an ArrayBuffer, and bound only what a view shows', () => {
  const check = validatorOf('bytes(maxLength: 2)');
  expect([check(new ArrayBuffer(2)), check(bytes(9).subarray(7))]).toEqual([bytes(2), bytes(2)]);
});

test('a keyed record counts undefined as absent, and may have __proto__ as a key', () => {
  expect(validatorOf('{ Mode -> number }', DECLARED)({ dark: undefined })).toStrictEqual({});
  const arrived = validatorOf('{ Tag -> Id }', DECLARED)(JSON.parse('{"__proto__":{"id":1}}'));
  expect([Object.entries(arrived), arrived.id]).toEqual([[['__proto__', { id: 1 }]], undefined]);
});

test('an inherited tag picks the branch', () => {
  const check = validatorOf(
    'Dot | Box',
    'structure D { kind: "dot" } structure B { kind: "box" } structure Dot extends D {} structure Box extends B { side: number }',
  );
  expect(check({ kind: 'dot', side: 1 })).toEqual({ kind: 'dot' });
  expect(check({ kind: 'box' })).toBe('value.side: expected number, got undefined');
});

test('a default takes the place of what is absent or undefined, and of nothing else', () => {
  const check = validatorOf(
    '{ n: number = 5 mode: Mode = Dark note: string? = "a" list: Tag[] = [] by: { Mode -> number } = {} inner: Paged = {} }',
    `${DECLARED} structure Sized { size: number = 20 } structure Paged extends Sized { page?: number }`,
  );
  const filled = { n: 5, mode: 'dark', note: 'a', list: [], by: {}, inner: { size: 20 } };
  expect(check({})).toStrictEqual(filled);
  expect(check({ n: undefined, note: undefined })).toStrictEqual(filled);
  expect(check({ n: 0, note: null, inner: { page: 1 } })).toStrictEqual({
    ...filled,
    n: 0,
    note: null,
    inner: { size: 20, page: 1 },
  });
  expect(check({ n: null })).toBe('value.n: expected number, got null');
  expect(validatorOf('[number]? = null')(undefined)).toBe(null);
  expect(validatorOf('number = 7')(undefined)).toBe(7);
});

test('no two values share a default', () => {
  const [first, second] = validatorOf('{ extra: unknown = {} }[]')([{}, {}]);
  expect(first.extra).toEqual({});
  expect(first.extra).not.toBe(second.extra);
});

test('a union takes the first branch although it needs a default, and a tag may have one', () => {
  expect(validatorOf('{ a: number b: number = 1 } | { a: number }')({ a: 0 })).toEqual({
    a: 0,
    b: 1,
  });
  const check = validatorOf('{ kind: "a" = "a" n: number } | { kind: "b" n: number }');
  expect([check({ n: 1 }), check({ kind: 'b', n: 1 })]).toEqual([
    { kind: 'a', n: 1 },
    { kind: 'b', n: 1 },
  ]);
});

test('where main chooses the branch, it reads inherited getters and fills in defaults', () => {
  const check = validatorOf(
    'Child | { other: R }',
    'zod_reference R { import = "./r" type = "R" schema = "r" } structure Base { id: R } structure Child extends Base { extra: unknown = [] }',
    { r: z.number() },
  );
  class Child {
    get id() {
      return 1;
    }
  }
  check(new Child()).extra.push('changed');
  expect(check(new Child())).toEqual({ id: 1, extra: [] });
});

test("a schema's own bigint shadows the built-in", () => {
  expect(validatorOf('bigint', 'subtype bigint = string()')('1')).toBe('1');
});

// A page's own walk would never write these leaves.
test.each([
  ['string(maxLength: 1)', ['ab'], ': expected a length of at most 1'],
  ['number(minValue: 1)', [0], ': expected at least 1'],
  ['number[](maxLength: 1)', [2, 1, 1], ': expected a length of at most 1'],
  ['number[](minLength: 1)', [0], ': expected a length of at least 1'],
  ['bytes(maxLength: 1)', [bytes(2)], ': expected a length of at most 1'],
  ['bytes(minLength: 1)', [bytes(0)], ': expected a length of at least 1'],
  ['[number, number]', [1, 1], ': expected a length of exactly 2'],
  ['[number]', [2, 1, 1], ': expected a length of exactly 1'],
  ['[number]', ['1', 1], ': expected array, got string'],
  ['[number, string]', [2, 1, 1], '[1]: expected string, got number'],
  ['{ Mode -> number }', [1, 'Dark', 1], '.Dark: expected "Light" | "dark" as the key'],
  ['{ Mode -> number }', [1, '__proto__', 1], '.__proto__: expected "Light" | "dark" as the key'],
  ['{ Mode -> number }', [1, ['dark'], 1], ': expected a key, got array'],
  ['{ Tag -> number }', [1, 'a', 1], '.a: expected a length of at least 2 as the key'],
  ['bigint', [1], ': expected bigint, got number'],
  ['number = 5', [undefined], ': expected number, got undefined'],
  ['{ n: number(maxValue: 5) = 5 }', [1, 6], '.n: expected at most 5'],
  ['{ n: number = 5 }', [1, undefined], '.n: expected number, got undefined'],
  ['Named', [0, 'a', 'a'], '.id: expected number, got string'],
  ['string | [number]', [1, 0], ': expected a length of exactly 1'],
])('main refuses forged leaves for %s: %o', (type, leaves, reason) => {
  expect(endsOf(type, DECLARED).read([null, ...leaves])).toBe(`value${reason}`);
});

test('a bigint and a key are charged by their size', () => {
  const options = { limits: { maxBytes: 100 } };
  expect(endsOf('bigint', '', options).read([null, 2n ** 1000n])).toBe('maxBytes');
  expect(endsOf('{ Tag -> true }', DECLARED, options).read([null, 1, 'a'.repeat(200), true])).toBe(
    'maxBytes',
  );
});
