import { describe, expect, test } from 'vitest';
import { problems } from '../../support/schema.js';

const TYPES = `enum Mode { Light Dark = "dark" } subtype Count = number(integer: true minValue: 1)
  structure Point { x: number y: number = 0 } zod_reference Ref { import = "a" type = "A" schema = "a" }`;

/** A field's problems. It stands at the start of line 3. */
const problemsOfField = (field) => problems(`structure S {\n${field}\n}\n${TYPES}`);

const UNRESTRICTABLE =
  'Only string, number, bytes, url, path, filename, file, a subtype or T[] can be restricted. Remove these restrictions.';
const BAD_KEY = 'The keys of a record are strings. Use string, an enum or a string subtype.';
const UNWRITABLE = 'No default can be written for the type of "a". Make it optional instead.';

describe('a field', () => {
  test.each([
    ['a: boolean(minValue: 1)', `3:11 ${UNRESTRICTABLE}`],
    ['a: bigint(minValue: 1)', `3:10 ${UNRESTRICTABLE}`],
    ['a: Mode(maxLength: 1)', `3:8 ${UNRESTRICTABLE}`],
    ['a: [string](maxLength: 1)', `3:12 ${UNRESTRICTABLE}`],
    [
      'a: string?(maxLength: 1)',
      '3:11 Restrictions come before the "?", as in string(minLength: 1)?.',
    ],
    [
      'a: (string(minLength: 1))(maxLength: 2)',
      '3:26 This type has two lists of restrictions. Join them.',
    ],
    ['a: Nope(maxLength: 1)', '3:4 Unknown type "Nope". Did you mean "Mode"?'],
    [
      'a: string[](pattern: "a")',
      '3:13 "pattern" restricts a string, but this is an array. Choose from: minLength, maxLength.',
    ],
    [
      'a: bytes(maxValue: 1)',
      '3:10 "maxValue" restricts a number, but this is bytes. Choose from: minLength, maxLength.',
    ],
    ['a: bytes(maxLength: 1.5)', '3:21 "maxLength" takes a whole number.'],
    [
      'a: Mode[](minLength: 2 maxLength: 1)',
      '3:10 No value fits here: minLength 2 is above maxLength 1. Widen the bounds.',
    ],
    [
      'a: Count(maxValue: 0) = 1',
      '3:9 No value fits here: minValue 1 is above maxValue 0. Widen the bounds.',
    ],
    ['a: { Count -> string }', `3:6 ${BAD_KEY}`],
    ['a: { Point -> string }', `3:6 ${BAD_KEY}`],
    ['a: { "x" | "y" -> string }', `3:6 ${BAD_KEY}`],
    ['a: { bytes(maxLength: 1) -> string }', `3:6 ${BAD_KEY}`],
    ['a: { Mod -> string }', '3:6 Unknown type "Mod". Did you mean "Mode"?'],
    ['a: []', '3:4 A tuple needs at least one type, as in [number, number]. An array is T[].'],
    ['a: [number, Pont]', '3:13 Unknown type "Pont". Did you mean "Point"?'],
    ['a [number, number]', '3:3 Expected ":" and a type after "a", found "[".'],
    ['a: string "a": number', '3:11 Duplicate field "a". Rename or remove one. (3:1)'],
    ['a:\n"b-c": string', '4:1 Expected a type, found a string.'],
  ])('%s', (field, expected) => expect(problemsOfField(field)).toEqual([expected]));
});

describe('a default', () => {
  const breaks = (restriction) => `This default breaks ${restriction}. Change one of the two.`;

  test.each([
    ['a: Count = 0', `3:12 ${breaks('minValue: 1')}`],
    ['a: Count = 1.5', `3:12 ${breaks('integer: true')}`],
    ['a: Count(maxValue: 3)? = 4', `3:26 ${breaks('maxValue: 3')}`],
    ['a: string(maxLength: 1) = "ab"', `3:27 ${breaks('maxLength: 1')}`],
    ['a: string(startsWith: "x") = ""', `3:30 ${breaks('startsWith: "x"')}`],
    ['a: string(endsWith: "x") = ""', `3:28 ${breaks('endsWith: "x"')}`],
    ['a: string(pattern: "^\\d$") = ""', `3:30 ${breaks('pattern: "^\\d$"')}`],
    ['a: Mode[](minLength: 1) = []', `3:27 ${breaks('minLength: 1')}`],
    ['a: string = null', '3:13 This default does not fit "a". Write a string in quotes.'],
    ['a: boolean? = 1', '3:15 This default does not fit "a". Write null, true or false.'],
    ['a: Mode = "Dark"', '3:11 This default does not fit "a". Write Light or Dark.'],
    ['a: Mode[] = {}', '3:13 This default does not fit "a". Write [].'],
    ['a: Mode = Mode.Dark', '3:15 Expected an option without its enum, found ".". Remove "Mode.".'],
    [
      'a: number[] = [1, 2]',
      '3:15 Expected [], found "[". An array or an object can only be empty by default.',
    ],
    ['a: number =\nb: string', '4:1 Expected a default, found "b".'],
    ['a?: number = 1', '3:14 With a default, "a" may be left out already. Remove its "?".'],
    [
      'a: Point = {}',
      '3:12 This default lacks the field "x". Give that field a default, or make it optional.',
    ],
    ['a: S = {}', '3:8 This default holds itself without end. Make "a" optional instead.'],
    [
      'a: Ref = "x"',
      '3:10 A default cannot be checked against a reference. Make "a" optional instead.',
    ],
    ['a: bigint = 1', `3:13 ${UNWRITABLE}`],
    ['a: bytes = []', `3:12 ${UNWRITABLE}`],
    ['a: [number] = []', `3:15 ${UNWRITABLE}`],
    ['a: Cont = 1', '3:4 Unknown type "Cont". Did you mean "Count"?'],
  ])('%s', (field, expected) => expect(problemsOfField(field)).toEqual([expected]));
});

describe('extends', () => {
  test.each([
    [
      'structure A extends B {}\nstructure B extends A {}',
      '3:21 Structures extend each other: A -> B -> A. Remove one of these bases.',
    ],
    [
      'structure A extends A {}',
      '2:21 Structures extend each other: A -> A. Remove one of these bases.',
    ],
    [
      'structure A extends Mode {}',
      '2:21 "Mode" is not a structure, so it cannot be extended. Hold it in a field.',
    ],
    ['structure A extends Pont {}', '2:21 Unknown type "Pont". Did you mean "Point"?'],
    [
      'structure A extends E {}\nerror E {}',
      '2:21 "E" is an error, not a type. Describe data with a structure.',
    ],
    [
      'structure A extends Point, Point {}',
      '2:28 Duplicate base "Point". Rename or remove one. (2:21)',
    ],
    ['structure A extends {}', '2:21 Expected the name of a structure, found "{".'],
    [
      'structure A { a: string }\nstructure B extends A { a: string }',
      '3:25 Field "a" is also inherited. Rename or remove one. (2:15)',
    ],
    [
      'structure A { x: string }\nstructure B extends A, Point {}',
      '3:24 "Point" has a field "x", as an earlier base does. Rename or remove one. (2:15)',
    ],
    [
      'structure A { a: string\nstructure B extends A, Point {}',
      '3:1 Expected "}" before "structure".',
    ],
  ])('%s', (body, expected) => expect(problems(`${body}\n${TYPES}`)).toEqual([expected]));
});
