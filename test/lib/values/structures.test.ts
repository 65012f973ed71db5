import { expect, test } from 'vitest';
import { endsOf, validatorOf } from '../../support/values.js';

test('each of 65 optional fields can be the only one present, or the only one absent', () => {
  const entries = Array.from({ length: 65 }, (_, at) => [`f${at}`, at]);
  const type = `{ ${entries.map(([key]) => `${key}?: number`).join(' ')} }`;
  const check = validatorOf(type);
  for (const entry of entries) {
    const others = entries.filter((each) => each !== entry);
    for (const value of [[entry], others].map(Object.fromEntries))
      expect(check(value)).toStrictEqual(value);
  }
  const { write, read } = endsOf(type);
  const full = 2 ** 30 - 1;
  expect(write({})).toEqual([null, full, full, 31]);
  expect(read([null, full, -1, 31])).toBe('value: expected object, got number');
});

test('a structure is not read from an array, a map or null', () =>
  expect([[], new Map(), null].map(validatorOf('{ a?: number }'))).toEqual(
    ['array', 'Map', 'null'].map((kind) => `value: expected object, got ${kind}`),
  ));

test("a field's name never reaches a setter of Object.prototype", () => {
  const value = JSON.parse('{ "__proto__": { "isAdmin": true } }');
  const arrived = validatorOf('{ __proto__: unknown }')(value);
  expect([Object.keys(arrived), arrived.isAdmin]).toEqual([['__proto__'], undefined]);
});
