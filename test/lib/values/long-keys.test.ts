// V8 compares a key of over 16,383 characters with every other one of its length.
import { afterEach, expect, test, vi } from 'vitest';
import { z } from 'zod';
import { CodecCatalogue } from '../../../lib/values/codecs/catalogue.js';
import { diff } from '../../../lib/values/state/diff.js';
import { mapKeys } from '../../../lib/values/state/map-keys.js';
import { applyPatch } from '../../../lib/values/state/patch.js';
import { StateCodec } from '../../../lib/values/state/state-codec.js';
import { endsOf } from '../../support/values.js';

const LONG = 16_384;
const REFERENCE = 'zod_reference R { import = "./r" type = "R" schema = "r" }';
const times = (count, make) => Array.from({ length: count }, (_, at) => make(at));
const keysOf = (count, length = LONG) => times(count, (at) => `${at}`.padStart(length, 'k'));
const recordOf = (keys) => Object.fromEntries(keys.map((key) => [key, true]));
const endsWithin = (type, maxBytes) =>
  endsOf(type, REFERENCE, { references: { r: z.any() }, limits: { maxBytes } });

afterEach(() => vi.restoreAllMocks());

test.each([
  ['a record', '{ string -> boolean }', recordOf],
  ['many records', '{ string -> boolean }[]', (keys) => keys.map((key) => recordOf([key]))],
  ['unknown', 'unknown', recordOf],
  ['a reference', 'R', recordOf],
  ["an array's fields", 'unknown', (keys) => Object.assign([], recordOf(keys))],
  ['a Map', 'unknown', (keys) => new Map(keys.map((key) => [key, true]))],
  ['a Set', 'unknown', (keys) => new Set(keys)],
])('long keys in %s count again from the 17th of a length', (_, type, hold) => {
  const room = (count) => count * LONG + 1000;
  const unlimited = endsWithin(type, Infinity);
  const fits = (keys, maxBytes) => {
    const { write, read } = endsWithin(type, maxBytes);
    const isTaken = read(unlimited.write(hold(keys))) !== 'maxBytes';
    expect(write(hold(keys))[0]).toBe(isTaken ? null : 'maxBytes');
    return isTaken;
  };
  expect(fits(keysOf(16), room(16))).toBe(true);
  expect(fits(keysOf(19), room(19 + 1 + 2 + 3))).toBe(true);
  expect(fits(keysOf(19), room(19 + 5))).toBe(false);
  expect(fits(keysOf(19, LONG - 1), room(19))).toBe(true);
  const ofEachLength = times(19, (at) => 'k'.repeat(LONG + at));
  expect(fits(ofEachLength, room(19))).toBe(true);
});

test('one long key in many rows is no dearer than its text', () => {
  const value = times(40, () => recordOf(keysOf(1)));
  expect(endsWithin('{ string -> boolean }[]', 41 * LONG).toMain(value)).toHaveLength(40);
});

test('what main sends may have any number of long keys', () => {
  const { toPage } = endsOf('{ string -> boolean }');
  expect(Object.keys(toPage(recordOf(keysOf(120))))).toHaveLength(120);
});

test('values get the same key just if they are equal', () => {
  const wide = 1n << 70_000n;
  const make = () => [...keysOf(2), 'k'.repeat(LONG - 1), wide, -wide, wide.toString(16), 1n, 1];
  const keyOf = mapKeys();
  const keys = make().map(keyOf);
  expect(make().map((value) => keys.indexOf(keyOf(value)))).toEqual([...keys.keys()]);
});

/** Counts what `act` puts into a Map under a key that V8 hashes badly. */
function countBadKeys(act) {
  const isBad = (key) => typeof key === 'bigint' || (typeof key === 'string' && key.length >= LONG);
  const { set } = Map.prototype;
  let count = 0;
  Map.prototype.set = function (key, value) {
    if (isBad(key)) count++;
    return set.call(this, key, value);
  };
  try {
    act();
  } finally {
    Map.prototype.set = set;
  }
  return count;
}

test.each([
  ['string', keysOf(30)],
  ['bigint', times(30, (at) => BigInt(at + 1) << 64n)],
])("a store's list of %s values is reordered without them as keys", (inner, before) => {
  const after = before.toReversed();
  const codec = new StateCodec({ kind: 'array', inner }, new CodecCatalogue(() => undefined));
  let patch, edited;
  const badKeys = countBadKeys(() => {
    patch = diff(before, after);
    edited = codec.edit(before, (draft) => draft.reverse());
  });
  expect(badKeys).toBe(0);
  expect(patch.filter((leaf) => typeof leaf !== 'number')).toEqual([]);
  expect([applyPatch(before, patch), edited.value]).toEqual([after, after]);
});

test('a diff prints no bigint in decimal', () => {
  const print = vi.spyOn(globalThis, 'String');
  diff([{ n: 1n }, Object(2n)], [{ n: 3n }, Object(4n)]);
  expect(print.mock.calls.filter(([value]) => typeof value === 'bigint')).toEqual([]);
});
