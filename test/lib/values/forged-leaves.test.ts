// Leaves that a page's own client would never write.
import { expect, test } from 'vitest';
import { z } from 'zod';
import { endsOf } from '../../support/values.js';

const MALFORMED = 'expected a well-formed message';
const PADDING = ' '.repeat(10);
const REFERENCE = 'zod_reference R { import = "./r" type = "R" schema = "r" }';
const withReference = (type, r = z.any()) => endsOf(type, REFERENCE, { references: { r } });

test.each([
  ['no leaves', []],
  ['a first leaf that is no word', [0, 1]],
  ['a trailing leaf', [null, 1, 2]],
  ['a whole value after a word that says it stopped', ['string', 1]],
  ['a first leaf of the wrong kind and nothing more', [7]],
])('a message with %s is malformed', (_, leaves) =>
  expect(endsOf('number').read(leaves)).toBe(`validation failed: ${MALFORMED}`),
);

test('a hole among the leaves is not undefined', () => {
  const { read } = endsOf('unknown[]');
  expect(read([null, 1, undefined])).toEqual([undefined]);
  expect(read(Object.assign(Array(3), [null, 1]))).toBe(`value[0]: ${MALFORMED}`);
});

test("the page's word for a misfit is kept only if it is short and plain", () => {
  const { read } = endsOf('number');
  for (const kind of ['Map', 'a_b 1.c', 'a'.repeat(40)])
    expect(read([kind])).toBe(`value: expected number, got ${kind}`);
  for (const kind of ['a'.repeat(41), 'a\nb', '\na', '1a', 'a"'])
    expect(read([kind])).toBe('value: expected number, got object');
});

test.each([
  ['number', [], ': expected number, got nothing'],
  ['unknown', [], ': expected a value, got nothing'],
  ['boolean', [1], ': expected boolean, got number'],
  ['bigint', [1], ': expected bigint, got number'],
  ['date', [1], ': expected a valid Date, got number'],
  ['date', [new Date(NaN)], ': expected a valid Date, got Date'],
  ['date', [{}], ': expected a valid Date, got object'],
  ['bytes', [new Int8Array(1)], ': expected Uint8Array, got Int8Array'],
  ['bytes', [new Uint8Array(2).subarray(1)], ': expected Uint8Array, got Uint8Array'],
  ['number[]', [-1], ': expected array, got number'],
  ['number[]', [0.5, 1], ': expected array, got number'],
  ['number[]', [2, 1], '[1]: expected number, got nothing'],
  ['[number, number]', [1, 1], ': expected a length of exactly 2'],
  ['{ string -> number }', ['0'], ': expected object, got string'],
  ['{ string -> number }', [1, 1, 1], ': expected a key, got number'],
  ['{ a: number }', ['0', 1], ': expected object, got string'],
  ['{ a: number }', [1], '.a: expected number, got nothing'],
  ['number | string', [2, 1], ': expected number | string, got number'],
  ['number | string', [0.5, 1], ': expected number | string, got number'],
  ['number | string', ['0', 1], ': expected number | string, got string'],
  ['number | string', [-2, 1], ': expected number | string, got number'],
  ['number | string', [1, 1], ': expected string, got number'],
])('%s refuses forged leaves (%#)', (type, leaves, reason) =>
  expect(endsOf(type).read([null, ...leaves])).toBe(`value${reason}`),
);

test('two values of bytes cannot share a buffer', () => {
  const view = new Uint8Array(4);
  const leaves = [null, 2, view, new Uint8Array(view.buffer)];
  expect(endsOf('bytes[]').read(leaves)).toBe(`value[1]: ${MALFORMED}`);
});

test.each([
  ['unknown', {}],
  ['unknown', new ArrayBuffer(1)],
  ['unknown', new Uint8Array(1)],
  ['bytes', new Uint8Array(1)],
])('the messages of a packet cannot share %s (%#)', (type, value) => {
  const { read } = endsOf(type);
  const owners = new Map();
  expect(read([null, value], owners)).toBe(value);
  expect(read([null, value], owners)).toBe(`value: ${MALFORMED}`);
});

test.each([
  ['R', (value) => [null, value]],
  ['R | number[]', (value) => [null, -2, value, PADDING]],
])('what main checks as %s must be a tree without holes', (type, leavesOf) => {
  const { read } = withReference(type);
  const part = {};
  const withFields = Object.assign([1, 2], { extra: 1 });
  for (const value of [[{}, {}], withFields, Object.assign([], { extra: 1 })])
    expect(read(leavesOf({ value }))).toEqual({ value });
  for (const value of [[part, part], Array(1), Object.assign(Array(2), { 1: 0, extra: 1 })])
    expect(read(leavesOf({ value }))).toBe(`value: ${MALFORMED}`);
});

test('the branches that main chooses in one message share one budget', () => {
  const references = { r: z.string() };
  const type = '(R | { a: string = "twenty letters long." })[]';
  const { read } = endsOf(type, REFERENCE, { references, limits: { maxBytes: 50 } });
  expect(read([null, 1, -2, {}, PADDING])).toHaveLength(1);
  expect(read([null, 2, -2, {}, PADDING, -2, {}, PADDING])).toBe('maxBytes');
});

test("a message is neither read nor charged for the next one's leaves", () => {
  const { read } = endsOf('string', '', { limits: { maxBytes: 2 } });
  expect(read([null, 'ab', 'é'], new Map(), 2)).toBe('ab');
  expect(read([null, 'ab'], new Map(), 1)).toBe('value: expected string, got nothing');
  expect(read(['maxBytes'], new Map(), 0)).toBe(`validation failed: ${MALFORMED}`);
});
