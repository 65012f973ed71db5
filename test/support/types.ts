import fc from 'fast-check';
import { anyKey, anyText } from './properties.js';

// A type is its text, its valid values, and values with one part spoiled. `declared` is what it adds
// to the schema. A field that holds its default is sent as absent: see `asSent`.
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
  leaf('bigint', fc.bigInt(), 1, '1'),
  leaf('string(minLength: 1 maxLength: 2)', fc.string({ minLength: 1, maxLength: 2 }), '', 'abc'),
  leaf('Digit(minValue: 5)', fc.integer({ min: 5, max: 9 }), 4, 10),
  leaf(
    'bytes(minLength: 1 maxLength: 2)',
    fc.uint8Array({ minLength: 1, maxLength: 2 }),
    new Uint8Array(0),
    new Uint8Array(3),
  ),
];
export const NAMED =
  'enum Colour { Red Blue = "b" } subtype Digit = number(integer: true minValue: 0 maxValue: 9) subtype Word = string(maxLength: 4 pattern: "^[a-z]+$")';

const KEYS = [
  { text: 'string', valid: anyKey },
  { text: 'Colour', valid: fc.constantFrom('Red', 'b'), wrong: 'Blue' },
  { text: 'Word', valid: fc.constantFrom('a', 'word'), wrong: 'A' },
  { text: 'string(minLength: 1)', valid: anyKey.filter(Boolean), wrong: '' },
];

/** A type, its default as written, and as received. */
const DEFAULTS = [
  [leaf('Digit', fc.nat(9), 10, null), '5', 5],
  [leaf('Colour', fc.constantFrom('Red', 'b'), 'Blue'), 'Blue', 'b'],
  [leaf('string?', fc.option(anyText), 1), '"a"', 'a'],
  [leaf('date?', fc.constant(null), 1), 'null', null],
  [leaf('bigint[]', fc.array(fc.bigInt(), { maxLength: 1 }), [1]), '[]', []],
  [
    leaf(
      '{ n: Digit = 1 }',
      fc.nat(9).map((n) => ({ n })),
      { n: 10 },
    ),
    '{}',
    { n: 1 },
  ],
];

/** For each generated structure, the keys at which it holds a default. */
const defaultedKeys = new WeakMap();

/** The value without the fields that its sender may leave to their defaults. */
export function asSent(value) {
  if (Array.isArray(value)) return value.map(asSent);
  if (!value || Object.getPrototypeOf(value) !== Object.prototype) return value;
  const kept = Object.entries(value).filter(([key]) => !defaultedKeys.get(value)?.includes(key));
  return Object.fromEntries(kept.map(([key, part]) => [key, asSent(part)]));
}

const declaredIn = (types) => types.flatMap(({ declared = [] }) => declared);
const nameOf = (key) => (/^[a-z_]+$/i.test(key) ? key : JSON.stringify(key));

// A field is its key, its type, and how it may be left out. An entry's third part marks a default.
const required = (key, type) => ({ key, type, text: `${nameOf(key)}: ${type.text}`, left: [] });
const optional = (key, type) => ({ key, type, text: `${nameOf(key)}?: ${type.text}`, left: [[]] });
const defaulted = (key, [type, written, value]) => ({
  key,
  type,
  text: `${nameOf(key)}: ${type.text} = ${written}`,
  left: [[[key, value, true]]],
});

const bodyOf = (fields) => `{ ${fields.map(({ text }) => text).join(' ')} }`;

function objectOf(entries) {
  // A copy, since a shared default would count as one object in two places.
  const object = Object.fromEntries(
    entries.map(([key, value, isDefault]) => [key, isDefault ? structuredClone(value) : value]),
  );
  defaultedKeys.set(
    object,
    entries.flatMap(([key, , isDefault]) => (isDefault ? [key] : [])),
  );
  return object;
}

function structure(fields) {
  const entry = ({ key, type, left }) =>
    fc.oneof(
      type.valid.map((value) => [[key, value]]),
      ...left.map((each) => fc.constant(each)),
    );
  const entries = fc.tuple(...fields.map(entry)).map((lists) => lists.flat());
  const spoiledEntry = fc.oneof(
    ...fields.map(({ key, type }) => type.spoiled.map((value) => [key, value])),
  );
  return {
    text: bodyOf(fields),
    declared: declaredIn(fields.map(({ type }) => type)),
    valid: entries.map(objectOf),
    spoiled: fc.oneof(
      fc.constant([]),
      fc.tuple(entries, spoiledEntry).map(([good, bad]) => Object.fromEntries([...good, bad])),
    ),
  };
}

let structureCount = 0;

/** The same fields, each inherited from a base of its own, but for the last. */
function extending(fields) {
  const name = `S${structureCount++}`;
  const bases = fields.slice(0, -1).map((_, at) => `${name}Base${at}`);
  const whole = structure(fields);
  return {
    ...whole,
    text: name,
    declared: [
      ...whole.declared,
      ...bases.map((base, at) => `structure ${base} ${bodyOf([fields[at]])}`),
      `structure ${name} extends ${bases.join(', ')} ${bodyOf(fields.slice(-1))}`,
    ],
  };
}

const nullable = (type) => ({ ...type, text: `(${type.text})?`, valid: fc.option(type.valid) });

const array = ({ text, declared, valid, spoiled }) => ({
  text: `(${text})[]`,
  declared,
  valid: fc.array(valid, { maxLength: 3 }),
  spoiled: spoiled.map((item) => [item]),
});

const boundedArray = ({ text, declared, valid, spoiled }) => ({
  text: `(${text})[](minLength: 1 maxLength: 2)`,
  declared,
  valid: fc.array(valid, { minLength: 1, maxLength: 2 }),
  spoiled: fc.oneof(fc.constant([]), fc.tuple(valid, valid, valid), fc.tuple(spoiled)),
});

function tuple(items) {
  const valid = fc.tuple(...items.map((item) => item.valid));
  return {
    text: `[${items.map(({ text }) => text).join(', ')}]`,
    declared: declaredIn(items),
    valid,
    spoiled: fc.oneof(
      valid.map((values) => values.slice(0, -1)),
      valid.map((values) => [...values, null]),
      ...items.map(({ spoiled }, at) =>
        fc.tuple(valid, spoiled).map(([good, bad]) => good.with(at, bad)),
      ),
    ),
  };
}

function record([key, { text, declared, valid, spoiled }]) {
  const wrongKeys = 'wrong' in key ? [fc.tuple(fc.constant(key.wrong), valid)] : [];
  return {
    text: `{ ${key.text} -> ${text} }`,
    declared,
    valid: fc.array(fc.tuple(key.valid, valid), { maxLength: 3 }).map(Object.fromEntries),
    spoiled: fc
      .oneof(fc.tuple(key.valid, spoiled), ...wrongKeys)
      .map((entry) => Object.fromEntries([entry])),
  };
}

function taggedUnion(types) {
  const branches = types.map((type, tag) =>
    structure([required('tag', leaf(`${tag}`, fc.constant(tag), 2)), required('value', type)]),
  );
  return {
    text: branches.map(({ text }) => text).join(' | '),
    declared: declaredIn(branches),
    valid: fc.oneof(...branches.map(({ valid }) => valid)),
    spoiled: fc.oneof(...branches.map(({ spoiled }) => spoiled)),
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
  'content-type',
  '10',
  'a "b"',
);

function fieldList(type, minLength) {
  const field = fc.oneof(
    fc.tuple(fieldName, type).map((parts) => required(...parts)),
    fc.tuple(fieldName, type).map((parts) => optional(...parts)),
    fc.tuple(fieldName, fc.constantFrom(...DEFAULTS)).map((parts) => defaulted(...parts)),
  );
  return fc.uniqueArray(field, { minLength, maxLength: 3, selector: ({ key }) => key });
}

export const { type: anyType } = fc.letrec((tie) => ({
  type: fc.oneof(
    { maxDepth: 3 },
    fc.constantFrom(...LEAVES),
    tie('type').map(nullable),
    tie('type').map(array),
    tie('type').map(boundedArray),
    fc.array(tie('type'), { minLength: 1, maxLength: 3 }).map(tuple),
    fc.tuple(fc.constantFrom(...KEYS), tie('type')).map(record),
    fieldList(tie('type'), 1).map(structure),
    fieldList(tie('type'), 2).map(extending),
    fc.tuple(tie('type'), tie('type')).map(taggedUnion),
  ),
}));
