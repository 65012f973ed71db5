import fc from 'fast-check';
import { expect, test } from 'vitest';
import { diff, reuse } from '../../../lib/values/state/diff.js';
import { applyPatch } from '../../../lib/values/state/patch.js';
import { anyChanges, applyChanges } from '../../support/changes.js';
import { fingerprint, plainData, settings, timeout } from '../../support/properties.js';

test('a patch leads from one value to the next, and leaves the first alone', { timeout }, () => {
  const property = fc.property(plainData, plainData, anyChanges, (before, other, changes) => {
    const original = fingerprint(before);
    const near = structuredClone(before);
    applyChanges(near, changes, other);
    for (const after of [other, near]) {
      const patched = applyPatch(before, structuredClone(diff(before, after)));
      expect(fingerprint(tree(patched))).toBe(fingerprint(tree(after)));
    }
    expect(fingerprint(before)).toBe(original);
    expect(diff(before, structuredClone(before))).toEqual([]);
  });
  fc.assert(property, settings);
});

/** A patch does not say which parts are one object. */
function tree(value) {
  if (value instanceof Date) return new Date(value);
  if (typeof value !== 'object' || value === null) return value;
  if (Array.isArray(value)) return value.map(tree);
  return Object.fromEntries(Object.entries(value).map(([key, part]) => [key, tree(part)]));
}

test.each([
  ['their keys', (n) => ({ [`key ${n}`]: true })],
  ['a Map', (n) => ({ map: new Map([['n', n]]) })],
  ['a date', (n) => [new Date(n)]],
  ['bytes', (n) => [Uint8Array.of(n)]],
  ['a fraction', (n) => [n / 100]],
  ['their nesting', (n) => [Array(n).fill(0), Array(20 - n).fill(0)]],
])('rows that differ only in %s are found after a sort', (_, rowOf) => {
  const order = Array.from({ length: 20 }, (_, n) => n);
  const before = order.map(rowOf);
  const shuffled = order.map((n) => (n * 7 + 3) % 20);
  const after = reuse(before, shuffled.map(rowOf));
  expect(after.map((row) => before.indexOf(row))).toEqual(shuffled);
});

test('a cycle is replaced whole', () => {
  const [before, after] = [1, 2].map((n) => {
    const node = { n };
    return Object.assign(node, { left: node, right: [node] });
  });
  expect(reuse(before, after)).toBe(after);
});
