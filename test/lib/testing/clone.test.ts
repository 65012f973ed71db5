import { serialize } from 'node:v8';
import { runInNewContext } from 'node:vm';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { clone } from '../../../lib/testing/clone.js';

test('a copy is what structured clone gives', () => {
  const anything = fc.anything({
    withBigInt: true,
    withBoxedValues: true,
    withDate: true,
    withMap: true,
    withNullPrototype: true,
    withSet: true,
    withSparseArray: true,
    withTypedArray: true,
  });
  fc.assert(
    fc.property(anything, (value) => void expect(clone(value)).toEqual(structuredClone(value))),
  );
});

test.each([
  [
    'an error of a built-in name',
    Object.assign(new Error('a', { cause: [1] }), { name: 'URIError' }),
  ],
  ['an error of another name', Object.assign(new TypeError('a'), { name: 'Own', code: 'X' })],
  ['a key named __proto__', JSON.parse('{ "__proto__": { "a": 1 } }')],
  ['a part of a buffer', new DataView(new ArrayBuffer(8), 2, 4)],
  ['a RegExp', /a/gi],
])('and so is that of %s', (_, value) => {
  const [copy, expected] = [clone(value), structuredClone(value)];
  expect(serialize(copy)).toEqual(serialize(expected));
  expect(Object.getPrototypeOf(copy)).toBe(Object.getPrototypeOf(expected));
});

test('cycles and shared buffers stay so, and nothing is shared with the original', () => {
  const bytes = new Uint8Array(4);
  const value = { views: [bytes, bytes.subarray(1)], map: new Map() };
  value.map.set(value, value);
  const copy = clone(value);
  expect(copy.map.get(copy)).toBe(copy);
  copy.views[0][1] = 7;
  expect([copy.views[1][0], bytes[1]]).toEqual([7, 0]);
});

test("another realm's values become this one's", () => {
  const classes = [Object, Array, Map, Set, Date, RegExp, Error, ArrayBuffer, Uint8Array];
  const foreign = runInNewContext(`[${classes.map(({ name }) => `new ${name}()`)}]`);
  expect(clone(foreign).map(({ constructor }) => constructor)).toEqual(classes);
});

test.each([() => {}, Symbol(), new WeakMap(), Promise.resolve()])('%o is refused', (value) =>
  expect(() => clone([value])).toThrow('could not be cloned'),
);
