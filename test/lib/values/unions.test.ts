// Which branch a union takes, and who chooses it.
import { expect, test } from 'vitest';
import { z } from 'zod';
import { endsOf, validatorOf } from '../../support/values.js';

const REFERENCE = 'zod_reference R { import = "./r" type = "R" schema = "r" }';

test("a class's getters, inherited or not, count as fields that a branch would lose", () => {
  class Base {
    get b() {
      return 2;
    }
  }
  class Derived extends Base {
    a = 1;
    method() {}
  }
  const check = validatorOf('{ a: number } | { a: number b: number }');
  expect([new Derived(), Object.assign(new Base(), { a: 1 })].map(check)).toEqual([
    { a: 1, b: 2 },
    { a: 1, b: 2 },
  ]);
});

test('an undefined field is no loss, and of two equal branches the first wins', () => {
  const check = validatorOf('{ a: number } | { b: number } | { a: number c: unknown }');
  expect(check({ a: 1, c: undefined })).toStrictEqual({ a: 1 });
  expect(validatorOf('{ a: number } | { b: number }')({ a: 1, b: 2 })).toStrictEqual({ a: 1 });
});

test('main chooses where a reference decides, and refuses what fits no branch', () => {
  const r = z.object({ n: z.string().transform(Number) });
  const check = validatorOf('R | { n: boolean data?: bytes }', REFERENCE, { r });
  expect(check({ n: '7' })).toEqual({ n: 7 });
  const withBytes = { n: true, data: new Uint8Array(1) };
  expect(check(withBytes)).toEqual(withBytes);
  expect(check({ n: 7 })).toBe('value: expected R | object, got object');
});

test('the page unfolds a shared object for main to choose on', () => {
  const part = { n: 1 };
  const { toMain } = endsOf('R | { n: number }[]', REFERENCE, { references: { r: z.string() } });
  expect(toMain([part, part])).toEqual([part, part]);
});

test("a branch's number is not mistaken for a choice left to main", () => {
  const { read } = endsOf('R | number', REFERENCE, { references: { r: z.string() } });
  expect(read([null, 1, 'text'])).toBe('value: expected number, got string');
});

test('a value that cannot be cloned is reported as such, with its place', () => {
  const { write, toPage } = endsOf('{ a: string | unknown }');
  expect(() => write({ a: Symbol() })).toThrow(new TypeError('symbol at value.a'));
  expect(toPage({ a: Symbol() })).toBe('the value cannot be cloned (symbol at value.a)');
});

test("a class's getter can be the tag", () => {
  class Circle {
    get kind() {
      return 'circle';
    }
  }
  const check = validatorOf('{ kind: "square" } | { kind: "circle" }');
  expect(check(new Circle())).toEqual({ kind: 'circle' });
});

test('a value of a kind that no branch takes is refused in the name of the whole union', () => {
  const check = validatorOf('string | number[]');
  expect(check(true)).toBe('value: expected string | array, got boolean');
  expect(check({})).toBe('value: expected string | array, got object');
});

test.each([
  ['{ size: number = 20 } | { cursor?: string }', { size: 20 }],
  ['{ size: number? } | { cursor?: string }', { size: null }],
  ['{ page: { size: number = 20 } = {} } | { string -> number }', { page: { size: 20 } }],
  ['{ size: number = 20 } | unknown', { size: 20 }],
  ['{ cursor?: string } | { size: number = 20 }', {}],
])('{} takes the first branch of %s', (type, expected) => {
  expect(validatorOf(type)({})).toStrictEqual(expected);
});

test('a union would rather fill fields in than lose one', () => {
  const check = validatorOf('{ a: number } | { a: number b: number c: string? d: string? }');
  expect(check({ a: 1, b: 2 })).toStrictEqual({ a: 1, b: 2, c: null, d: null });
});
