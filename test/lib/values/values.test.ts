import * as v from 'valibot';
import { expect, test } from 'vitest';
import { z } from 'zod';
import { z as z3 } from 'zod3';
import { endsOf, validatorOf } from '../../support/values.js';

test('optional, nullable and undeclared fields', () => {
  const check = validatorOf('{ a?: number b: number? c?: number? d: unknown }');
  expect(check({ extra: 1 })).toStrictEqual({ b: null });
  expect(check({ a: undefined, b: undefined, c: null, d: undefined })).toStrictEqual({
    b: null,
    c: null,
    d: undefined,
  });
  expect(check({ a: null })).toBe('value.a: expected number, got null');
  expect(check({ a: NaN })).toBe('value.a: expected number, got NaN');
  expect(check({ a: -Infinity }).a).toBe(-Infinity);
});

test("a class's getters are read, and what every object inherits is not", () => {
  class Person {
    get name() {
      return 'Ada';
    }
  }
  expect(
    validatorOf('{ name: string constructor?: string valueOf: string? }')(new Person()),
  ).toEqual({ name: 'Ada', valueOf: null });
});

test('a message never quotes the value, and keeps a key on one line', () => {
  expect(validatorOf('E', 'enum E { A B }')('secret')).toBe(
    'value: expected "A" | "B", got string',
  );
  expect(validatorOf('{ string -> number }')({ 'a\n\u202eb': 'secret' })).toBe(
    'value["a\\n\ufffdb"]: expected number, got string',
  );
});

test('a subtype keeps the bounds of its parents, and lengths come before patterns', () => {
  const check = validatorOf(
    'B',
    'subtype A = string(pattern: "^(a+)+$") subtype B = A(maxLength: 3)',
  );
  expect(check('aa')).toBe('aa');
  expect(check('ab')).toBe('value: expected a string that matches /^(a+)+$/');
  expect(check(`${'a'.repeat(100)}b`)).toBe('value: expected a length of at most 3');
});

test("a schema's own date shadows the built-in", () => {
  expect(validatorOf('date', 'structure date { day: number }')({ day: 1 })).toEqual({ day: 1 });
  expect(validatorOf('date')(new Date(NaN))).toBe('value: expected a valid Date, got Date');
});

test('a cyclic value from main is refused rather than overflowing the stack', () => {
  const loop = {};
  loop.next = loop;
  const { toMain, toPage } = endsOf('L', 'structure L { next: L? }');
  expect(toPage(loop)).toContain('cyclic');
  expect(toMain(loop)).toBe('maxDepth');
});

test('an untagged union takes the branch that loses nothing', () => {
  for (const type of [
    '{ a: number } | { a: number b: string? }',
    '{ a: number b: string? } | { a: number }',
  ]) {
    for (const value of [
      { a: 1, b: 'x' },
      { a: 1, b: null },
    ])
      expect(validatorOf(type)(value)).toStrictEqual(value);
  }
  expect(validatorOf('string | number[]')([1, 'x'])).toBe('value[1]: expected number, got string');
  expect(validatorOf('string | 5 | number[]')(true)).toBe(
    'value: expected string | 5 | array, got boolean',
  );
});

test('a tag picks the branch through nested unions and enums', () => {
  const check = validatorOf(
    'Inner | { v: 1 kind: "c" c: number }',
    'enum K { a b } union Inner = { v: 1 kind: K n: number } | null',
  );
  expect(check({ v: 1, kind: 'b', c: 1 })).toBe('value.n: expected number, got undefined');
  expect(check({ v: 1, kind: 'z' })).toBe('value.kind: expected "a" | "b" | "c", got string');
  expect(check(undefined)).toBe(null);
});

test('nested unions read each part of a value a bounded number of times', () => {
  const { toMain: check } = endsOf(
    'U',
    'union U = { next: U a: string } | { next: U b: string } | { next: L } | number structure L { next: L? z: 1 }',
  );
  const readsAt = (depth, leaf) => {
    let [reads, value] = [0, leaf];
    for (let level = 0; level < depth; level++) {
      const inner = value;
      value = Object.defineProperty({ b: '' }, 'next', {
        enumerable: true,
        get: () => ++reads && inner,
      });
    }
    check(value);
    return reads;
  };
  for (const leaf of [1, 'invalid']) expect(readsAt(200, leaf)).toBeLessThan(200 * 8);
});

const reference = (schema) =>
  validatorOf('R', 'zod_reference R { import = "./r" type = "R" schema = "r" }', { r: schema });

test.each([
  ['Zod', z.object({ n: z.string().transform(Number) })],
  ['valibot', v.object({ n: v.pipe(v.string(), v.transform(Number)) })],
  [
    'safeParse',
    {
      safeParse: ({ n }) =>
        typeof n === 'string'
          ? { success: true, data: { n: +n } }
          : { success: false, error: { issues: [{ path: ['n'] }] } },
    },
  ],
])('a %s reference passes on its output, and of a failure only the path', (_, schema) => {
  expect(reference(schema)({ n: '7', extra: 1 })).toEqual({ n: 7 });
  expect(reference(schema)({ n: 1234 })).toBe('value.n: expected a valid R');
});

test('an asynchronous or throwing reference refuses, and says why', () => {
  expect(reference(z.string().refine(async () => true))('a')).toContain('is asynchronous');
  expect(reference({ safeParse: () => JSON.parse('secret') })('a')).toBe(
    'value: expected a valid R (its schema threw)',
  );
});

test.each([
  ['3.25', z3],
  ['4', z],
])('with Zod %s, a throw that says "encountered" does not break later calls', (_, zod) => {
  const check = reference(zod.string().transform((text) => JSON.parse(text)));
  expect(check('encountered')).toMatch(/^value: expected (a valid|a verdict on) R/);
  expect(check('[1]')).toEqual([1]);
});

test("holes weigh in the page's walk, so that a batch cannot hold millions for nothing", () => {
  const { write } = endsOf('unknown', '', { limits: { maxBytes: 1000 } });
  expect(write(Array(2000))).toEqual(['maxBytes']);
  expect(write(Array(200))).toEqual([null, Array(200)]);
});

test('a Date, a RegExp or an Error behind a proxy crosses as what it is', () => {
  const watched = (target) =>
    new Proxy(target, {
      get: (_, key) => (typeof target[key] === 'function' ? target[key].bind(target) : target[key]),
    });
  const values = [new Date(1), /a/g, new Error('late')];
  const [date, pattern, error] = validatorOf('unknown')(values.map(watched));
  expect([date, pattern, error.message]).toStrictEqual([new Date(1), /a/g, 'late']);
  expect(validatorOf('date')(watched(new Date(1)))).toEqual(new Date(1));
  expect(endsOf('unknown').toPage(new Proxy(new Date(1), {}))).toContain('validation failed');
});
