import fc from 'fast-check';
import { anyKey, anyText } from './properties.js';

// A type is its text, its valid values, and values with one part spoiled.
const leaf = (text, valid, ...spoiled) => ({
  text,
  valid,
  spoiled: fc.constantFrom(...spoiled, new Map()),
});
const LEAVES = [
  leaf('string', anyText, 1),
  leaf('number', fc.double({ noNaN: true }), NaN, '1'),
  leaf('boolean', fc.boolean(), 0),
  leaf('bytes', fc.uint8Array({ maxLength: 4 }), [1], new Int8Array(1)),
  leaf('date', fc.date({ noInvalidDate: true }), new Date(NaN), 0),
  leaf('"on"', fc.constant('on'), 'off'),
  leaf('Colour', fc.constantFrom('Red', 'b'), 'Blue'),
  leaf('Digit', fc.nat(9), 10, 0.5, -1),
  leaf('Word', fc.stringMatching(/^[a-z]{1,4}$/), 'abcde', 'A', ''),
];
export const NAMED =
  'enum Colour { Red Blue = "b" } subtype Digit = number(integer: true minValue: 0 maxValue: 9) subtype Word = string(maxLength: 4 pattern: "^[a-z]+$")';

function structure(fields) {
  const entry = ([key, isOptional, { valid }]) =>
    fc
      .tuple(valid, fc.boolean())
      .map(([value, isAbsent]) => (isOptional && isAbsent ? [] : [[key, value]]));
  const entries = fc.tuple(...fields.map(entry)).map((lists) => lists.flat());
  const spoiledEntry = fc.oneof(
    ...fields.map(([key, , { spoiled }]) => spoiled.map((value) => [key, value])),
  );
  return {
    text: `{ ${fields.map(([key, isOptional, { text }]) => `${key}${isOptional ? '?' : ''}: ${text}`).join(' ')} }`,
    valid: entries.map(Object.fromEntries),
    spoiled: fc.oneof(
      fc.constant([]),
      fc.tuple(entries, spoiledEntry).map(([good, bad]) => Object.fromEntries([...good, bad])),
    ),
  };
}

const fieldName = fc.constantFrom(
  'a',
  'b',
  'type',
  'string',
  '__proto__',
  'constructor',
  'toString',
);
export const { type: anyType } = fc.letrec((tie) => ({
  type: fc.oneof(
    { maxDepth: 3 },
    fc.constantFrom(...LEAVES),
    tie('type').map(({ text, valid, spoiled }) => ({
      text: `(${text})?`,
      valid: fc.option(valid),
      spoiled,
    })),
    tie('type').map(({ text, valid, spoiled }) => ({
      text: `(${text})[]`,
      valid: fc.array(valid, { maxLength: 3 }),
      spoiled: spoiled.map((item) => [item]),
    })),
    tie('type').map(({ text, valid, spoiled }) => ({
      text: `{ string -> ${text} }`,
      valid: fc.array(fc.tuple(anyKey, valid), { maxLength: 3 }).map(Object.fromEntries),
      spoiled: fc.tuple(anyKey, spoiled).map((entry) => Object.fromEntries([entry])),
    })),
    fc
      .uniqueArray(fc.tuple(fieldName, fc.boolean(), tie('type')), {
        minLength: 1,
        maxLength: 3,
        selector: ([key]) => key,
      })
      .map(structure),
    fc.tuple(tie('type'), tie('type')).map((types) => {
      const branches = types.map((type, tag) =>
        structure([
          ['tag', false, leaf(`${tag}`, fc.constant(tag), 2)],
          ['value', false, type],
        ]),
      );
      return {
        text: branches.map(({ text }) => text).join(' | '),
        valid: fc.oneof(...branches.map(({ valid }) => valid)),
        spoiled: fc.oneof(...branches.map(({ spoiled }) => spoiled)),
      };
    }),
  ),
}));
