// The work of choosing a branch in main follows what the page sent.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { z } from 'zod';
import { settings, timeout } from '../../support/properties.js';
import { endsOf } from '../../support/values.js';

const times = (count, make) => Array.from({ length: count }, (_, at) => make(at));
const fields = (count, form) => times(count, (at) => `f${at}${form}`).join(' ');
const DECLARATIONS = `zod_reference R { import = "./r" type = "R" schema = "r" }
  structure Inner { ${fields(10, ': number = 1')} }
  structure Filled { ${fields(10, ': Inner = {}')} }
  structure Nullable { ${fields(100, ': number?')} }
  structure Optional { ${fields(100, '?: number')} }
  union Untagged = ${times(50, (at) => `{ k${at}: number }`).join(' | ')} | {}`;
const endsWith = (type, { r = z.string(), limits } = {}) =>
  endsOf(type, DECLARATIONS, { references: { r }, limits });
const rows = (count) => times(count, () => ({}));
const buffer = new ArrayBuffer(6400);

test.each([
  ['defaults', 'Filled', rows(100)],
  ['nullable fields', 'Nullable', rows(100)],
  ['optional fields', 'Optional', rows(100)],
  ['branches', 'Untagged', rows(100)],
  ['copies of one buffer', 'bytes', times(100, () => new Uint8Array(buffer))],
])('a page pays for the %s that main goes through', (_, item, value) => {
  const { write, read } = endsWith(`R | ${item}[]`);
  const leaves = structuredClone(write(value));
  expect(leaves.at(-1).length).toBeGreaterThan(100 * value.length);
  expect(read(leaves)).toEqual(endsWith(`${item}[]`).toMain(value));
  expect(read(leaves.with(-1, ' '.repeat(10 * value.length)))).toBe('maxValues');
});

test('main stops at the first step that is unpaid', () => {
  let runs = 0;
  const r = z.any().refine(() => ++runs);
  const { read } = endsWith('{ r: R row: Filled = {} }[] | number[]', { r });
  expect(read([null, -2, rows(1000), ' '.repeat(500)])).toBe('maxValues');
  expect(runs).toBeLessThan(5);
});

test('padding is text, and has a limit of its own', () => {
  const { read } = endsWith('(R | number)[]', { limits: { maxBytes: 100 } });
  const padded = (length) => [-2, 1, ' '.repeat(length)];
  expect(read([null, 2, ...padded(51_200), ...padded(51_200)])).toEqual([1, 1]);
  expect(read([null, 2, ...padded(51_200), ...padded(51_201)])).toBe('maxBytes');
  expect(read([null, 1, -2, 1, { length: 9 }])).toBe('value[0]: expected padding, got object');
});

test('a branch that would be too large is no obstacle if main takes another', () => {
  const { toMain } = endsWith('R | Filled[]', { r: z.any(), limits: { maxValues: 50 } });
  expect(toMain(rows(40))).toEqual(rows(40));
});

test(
  'a client always pays enough, whatever the references say',
  () => {
    const declarations = `${DECLARATIONS}
    structure Wide extends Optional { r: R next?: U rest: Inner = {} }
    union U = R | Wide | { next: U r?: R } | { next: Wide } | { string -> U } | U[] | [U, R] | number`;
    const { node } = fc.letrec((tie) => ({
      node: fc.oneof(
        { maxDepth: 6, depthSize: 'max' },
        fc.nat(3),
        fc.array(tie('node'), { maxLength: 3 }),
        fc.record({ r: fc.nat(3), next: tie('node') }, { requiredKeys: [] }),
      ),
    }));
    let accepts;
    const r = { safeParse: (value) => ({ success: accepts(JSON.stringify(value)) }) };
    const { toMain, toPage } = endsOf('U', declarations, { references: { r } });
    fc.assert(
      fc.property(node, fc.func(fc.nat(4)), (value, verdict) => {
        accepts = (text) => verdict(text) === 0;
        expect(toMain(value)).toEqual(toPage(value));
      }),
      settings,
    );
  },
  timeout,
);
