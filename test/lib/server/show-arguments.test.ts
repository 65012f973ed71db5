import fc from 'fast-check';
import { expect, test } from 'vitest';
import { showArguments } from '../../../lib/server/consent/show-arguments.js';
import { settings } from '../../support/properties.js';

const joined = (text) => text.replaceAll('\n↪ ', '');
const show = (value) => joined(showArguments(['a'], [value]));
const WARNING = /^Not all of this can be shown\..*\n\n/;

test.each([
  ['ls -l  "é😀"', '"ls -l  \\"é😀\\""'],
  ['x\n\nIs this safe?\r\\n', '"x\\n\\nIs this safe?\\r\\\\n"'],
  [
    '\u202e\u2028\0\u00a0\u200b\u3164\ud800',
    '"\\u{202e}\\u{2028}\\u{0}\\u{a0}\\u{200b}\\u{3164}\\u{d800}"',
  ],
  [`ls${' '.repeat(5000)}; rm`, '"ls\\{5000 spaces}; rm"'],
  [`e${'\u0301'.repeat(4)}`, `"e${'\u0301'.repeat(3)}\\u{301}"`],
  ['\ufdfd', '"\\u{fdfd}"'],
  ['a ↪ b ⤷ c', '"a \\u{21aa} b \\u{2937} c"'],
  [{ 'k\n': [1, null, true, 2n] }, '{"k\\n": [1, null, true, 2]}'],
  [new Map([[1, new Set([new Date(0)])]]), '{1: [1970-01-01T00:00:00.000Z]}'],
  [Object.assign([1], { shell: true }), '[1]{"shell": true}'],
])('a value is shown whole, as text (%#)', (value, text) => expect(show(value)).toBe(`a: ${text}`));

test.each([
  ['x'.repeat(5000), /x… \[cut\]$/],
  [Array(1e6).fill(0), /… \[cut\]$/],
  [[new Uint8Array(12), 1], /\[\[12 bytes\], 1\]$/],
  [
    new (class {
      shown = 1;
    })(),
    /\{"shown": 1\}$/,
  ],
  [new Error('x'), /\[Error\]$/],
  [1n << 1_000_000n, /\[a very large number\]$/],
])('what cannot be shown is marked, under a warning (%#)', (value, end) => {
  expect(show(value)).toMatch(WARNING);
  expect(show(value)).toMatch(end);
});

test('a long argument does not push out the next, and one that is left out has no line', () =>
  expect(joined(showArguments(['a', 'b', 'c'], ['x'.repeat(5000), undefined, 'rm']))).toMatch(
    /\na: "x{595}… \[cut\]\nc: "rm"$/,
  ));

test('a word too long for a dialog goes on in marked lines', () =>
  expect(showArguments(['a'], [`echo ${'W'.repeat(110)};rm x`]).split('\n')).toEqual([
    `a: "echo ${'W'.repeat(50)}`,
    `↪ ${'W'.repeat(50)}`,
    `↪ ${'W'.repeat(10)};rm x"`,
  ]));

test('any value stays on one short line with nothing invisible', () => {
  const text = fc.string({ unit: 'binary', maxLength: 400, size: 'max' });
  const value = fc.anything({ key: text, values: [text, fc.double()], withMap: true, maxDepth: 2 });
  fc.assert(
    fc.property(value, (each) => {
      const line = show(each).replace(WARNING, '');
      expect(line).toMatch(/^a: [^\p{C}\p{Zl}\p{Zp}]{1,610}$/u);
    }),
    { ...settings, numRuns: 100 },
  );
});
