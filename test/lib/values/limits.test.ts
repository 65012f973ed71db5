// What each kind of value costs: it fits limits of exactly that size, and none that is one less.
import { expect, test } from 'vitest';
import { endsOf } from '../../support/values.js';

const endsWithin = (type, limits) => endsOf(type, '', { limits });
const bytes = (length) => new Uint8Array(length);

/** Main reads the leaves as they are, as if the page had ignored the limits. */
function expectCost(type, leaves, [maxBytes, maxValues, maxDepth]) {
  const limits = { maxBytes, maxValues, maxDepth };
  expect(endsWithin(type, limits).read(leaves)).not.toBeTypeOf('string');
  for (const [name, limit] of Object.entries(limits))
    if (limit > 1) expect(endsWithin(type, { [name]: limit - 1 }).read(leaves)).toBe(name);
}

// A type, a value, then its bytes, values and depth.
test.each([
  ['string[]', ['abc', ''], [12, 3, 1]],
  ['[number, boolean, bigint]', [1, true, 0xffffffn], [20, 4, 1]],
  ['number?[]', [null, undefined], [9, 3, 1]],
  ['date[]', [new Date(1)], [16, 2, 1]],
  ['bytes[]', [bytes(5), bytes(0)], [14, 3, 1]],
  ['number[][]', [[], [], []], [32, 4, 2]],
  ['{ string -> boolean }[]', [{ abc: true }, {}], [28, 4, 2]],
  ['{ abc: boolean gone?: number }[]', [{ abc: true }, { abc: false }], [32, 5, 2]],
  ['{ absent: number? }', {}, [8, 2, 1]],
  ['(number | string)[]', [1, 'ab'], [18, 3, 1]],
  ['unknown[]', ['abc', 1], [19, 3, 1]],
  ['unknown', [[[]], { key: [] }, []], [51, 6, 3]],
])('%s costs the same in the page and in main', (type, value, cost) => {
  const leaves = endsOf(type).write(value);
  expectCost(type, leaves, cost);
  const [maxBytes, maxValues, maxDepth] = cost;
  const limits = { maxBytes, maxValues, maxDepth };
  expect(endsWithin(type, limits).write(value)).toEqual(leaves);
  for (const [name, limit] of Object.entries(limits))
    if (limit > 1) expect(endsWithin(type, { [name]: limit - 1 }).write(value)).toEqual([name]);
});

test.each(['\x7f', '\x80', '\u07ff', '\u0800', '\ud7ff', '\u{10000}', '\u{10ffff}', '\ue000'])(
  'text is charged as UTF-8 wherever it stands (%#)',
  (character) => {
    for (const text of [character.repeat(40), `a${character}\x7f${character}`]) {
      const size = Buffer.byteLength(text);
      expectCost('string[]', [null, 1, text], [8 + size, 2, 1]);
      expectCost('{ string -> boolean }', [null, 1, text, true], [9 + size, 2, 1]);
      expectCost('unknown[]', [null, 1, text], [8 + size, 2, 1]);
      expectCost('unknown', [null, { [text]: text }], [8 + 2 * size, 2, 1]);
    }
  },
);

const shared = [['abc']];
const buffer = new ArrayBuffer(100);
const error = Object.assign(new Error('abc', { cause: [] }), { stack: 'stack' });

test.each([
  ['a date', [new Date(1)], [16, 2, 1]],
  ['a set', new Set(['abc', []]), [19, 3, 2]],
  ['a map', new Map([['abc', []]]), [19, 3, 2]],
  ['an error', error, [24, 4, 2]],
  ['a pattern', /abc/, [11, 2, 1]],
  ['boxed values', [Object('abc'), Object(0xffffn), Object(1)], [37, 6, 2]],
  ['a buffer', [buffer, new ArrayBuffer(0)], [109, 3, 1]],
  ['the buffer behind a view', [new Uint8Array(buffer, 0, 1)], [108, 2, 1]],
  ['a second view', [new Uint8Array(buffer), new DataView(buffer, 0, 7)], [115, 3, 1]],
  ['holes', Array(50), [58, 51, 1]],
  ["an array's fields", Object.assign([true, true], { abc: true }), [16, 4, 1]],
  ["an empty array's fields", Object.assign([], { abc: true }), [12, 2, 1]],
  ['each use of an object', [shared, shared, shared], [65, 10, 3]],
  ['the deepest use of an object', [shared, shared, [shared]], [73, 11, 4]],
])('inside unknown, main charges for %s', (_, value, cost) =>
  expectCost('unknown', [null, value], cost),
);

test.each([
  ['array', (inner) => [inner, 1]],
  ['object', (inner) => ({ inner, last: 1 })],
])('a shared %s is as deep as its deepest part', (_, wrap) => {
  const part = wrap([[]]);
  const outer = [part];
  const leaves = [null, [part, part, outer, outer, [outer]]];
  expect(endsWithin('unknown', { maxDepth: 6 }).read(leaves)).toBe(leaves[1]);
  expect(endsWithin('unknown', { maxDepth: 5 }).read(leaves)).toBe('maxDepth');
});

test('a shared object is walked twice at most', () => {
  let reads = 0;
  const part = Object.defineProperty({}, 'a', { enumerable: true, get: () => ++reads });
  expect(endsOf('unknown').read([null, Array(50).fill(part)])).toHaveLength(50);
  expect(reads).toBe(2);
});

test('a cycle is too deep, however few values are allowed', () => {
  const loop = [];
  loop.push(loop);
  expect(endsWithin('unknown', { maxValues: 5 }).read([null, loop])).toBe('maxDepth');
});

test('a container that claims too many values is refused before any is read', () => {
  for (const type of ['number[]', '{ string -> number }'])
    expect(endsWithin(type, { maxValues: 10 }).read([null, 10, false])).toBe('maxValues');
  const { read } = endsWithin('unknown', { maxValues: 10, maxBytes: 20 });
  expect(read([null, Array(10).fill('too long for the limit')])).toBe('maxValues');
});

test.each(['maxBytes', 'maxDepth', 'maxValues'])('a page can say that it passed %s', (name) =>
  expect(endsOf('number').read([name])).toBe(name),
);

test("main's own values may be 1,000 levels deep, and no more", () => {
  const { toPage } = endsOf('L', 'structure L { next: L? }');
  const chain = (depth) => Array.from({ length: depth }).reduce((next) => ({ next }), null);
  expect(toPage(chain(1000))).toBeTypeOf('object');
  expect(toPage(chain(1001))).toContain('too deep');
});
