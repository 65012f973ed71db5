import { expect, test } from 'vitest';
import { endsOf, validatorOf } from '../../support/values.js';

test('bytes are lent only where they fill a buffer that no other thread can change', () => {
  const { write } = endsOf('bytes');
  const views = [
    new Uint8Array(4),
    new Uint8Array(4).subarray(1),
    new Uint8Array(new SharedArrayBuffer(4)),
  ];
  expect(views.map((view) => write(view)[1].buffer === view.buffer)).toEqual([true, false, false]);
});

test('an object that only calls itself a Uint8Array is not bytes', () =>
  expect(endsOf('bytes').toPage({ [Symbol.toStringTag]: 'Uint8Array' })).toContain(
    'expected Uint8Array',
  ));

test('a refusal lists eight choices at most', () => {
  const refusalOf = (names) => validatorOf('E', `enum E { ${[...names].join(' ')} }`)(1);
  expect(refusalOf('ABCDEFGH')).toMatch(/"G" \| "H", got number$/);
  expect(refusalOf('ABCDEFGHI')).toMatch(/"G" \| "H" \| \.\.\., got number$/);
});

test('undefined is an item, and a hole is not', () => {
  const check = validatorOf('unknown[]');
  expect(check([undefined])).toStrictEqual([undefined]);
  expect(endsOf('unknown[]').toPage(Array(1))).toBe('value[0]: expected an item, not a hole');
});

test('unknown keeps a shared object shared', () => {
  const part = {};
  const [first, second] = validatorOf('unknown')([part, part]);
  expect(first).toBe(second);
});

test('an optional argument that is left out takes one leaf', () => {
  const { write, read } = endsOf('number, more?: number');
  expect(write(1)).toStrictEqual([null, 1, undefined]);
  expect(read([null, 1, undefined])).toBe(1);
  expect(read([null, 1, null])).toBe('more: expected number, got null');
});
