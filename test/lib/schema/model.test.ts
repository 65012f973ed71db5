import { describe, expect, test } from 'vitest';
import { boundsOf, defaultOf, fieldsOf } from '../../../lib/schema/model.js';
import { enumsUsedBy } from '../../../lib/schema/reach.js';
import { printField, printMember } from '../../../types-gen/lsp/print.js';
import { compileText } from '../../support/schema.js';

const API = '[RendererAPI] [Validator=V] interface';

function load(body) {
  const { modules, diagnostics } = compileText(`module A validator V = role is "a"\n${body}`);
  expect(diagnostics.map(({ message }) => message)).toEqual([]);
  return modules[0];
}

const namesOf = (items) => items.map(({ name }) => name.text);

function loadField(field) {
  const module = load(`structure S { ${field} }
    enum Mode { Light Dark = "dark" } union Maybe = Mode | number? structure Base { mode: Mode = Dark }
    structure Options extends Base { note?: string "__proto__": { size: number = 1 } = {} }
    subtype Name = string(minLength: 2 maxLength: 9) subtype Png = bytes(maxLength: 9)
    zod_reference Ref { import = "a" type = "A" schema = "a" }`);
  return [module, module.declarations.get('S').type.fields[0]];
}

test('fields come in the order of the bases, once each', () => {
  const module = load(`structure D extends B, C { d: string } structure B extends A { b: string }
    structure C extends A { "c-c": string } structure A { a: D? } error E { e: string }`);
  const fields = (name) => namesOf(fieldsOf(module, module.declarations.get(name)));
  expect(['D', 'A', 'E'].map(fields)).toEqual([['a', 'b', 'c-c', 'd'], ['a'], ['e']]);
});

test.each([
  ['number(minValue: -1)', { base: 'number', min: -1, max: Infinity }],
  [
    'Name(minLength: 1 maxLength: 5 endsWith: "a")',
    { base: 'string', min: 2, max: 5, suffix: 'a' },
  ],
  ['Png(minLength: 4)', { base: 'bytes', min: 4, max: 9 }],
  ['Name(maxLength: 3)[](maxLength: 20)', { base: 'array', min: 0, max: 20 }],
])('the bounds of %s', (type, expected) => {
  const [module, field] = loadField(`a: ${type}`);
  expect(boundsOf(module, field.type)).toMatchObject(expected);
});

test.each([
  ['number', undefined],
  ['number = -5', '-5'],
  ['boolean = false', 'false'],
  ['Name = "a\\tb"', '"a\\tb"'],
  ['Mode = Dark', '"dark"'],
  ['Mode = "dark"', '"dark"'],
  ['Maybe = Light', '"Light"'],
  ['Maybe = null', 'null'],
  ['Ref? = null', 'null'],
  ['unknown = {}', '{}'],
  ['Mode[](maxLength: 1) = []', '[]'],
  ['{ Mode -> number } = {}', '{}'],
  ['Options = {}', '{"mode":"dark","__proto__":{"size":1}}'],
])('the default of %s is %s', (type, json) => {
  const resolved = defaultOf(...loadField(`a: ${type}`));
  expect(resolved && JSON.stringify(resolved.value)).toBe(json);
});

test('only a [Queued] event is queued', () => {
  const [{ members }] = load(`${API} I { [Queued] [Event] a() [Event] b() c() }`).interfaces;
  expect(members.map(({ kind, queued }) => [kind, queued])).toEqual([
    ['event', true],
    ['event', false],
    ['call', false],
  ]);
});

test('an interface uses the enums that it reaches by any route', () => {
  const enums = ['Direct', 'Inherited', 'Key', 'Item', 'Elsewhere', 'InError'];
  const module = load(`${enums.map((name) => `enum ${name} { A }`).join(' ')}
    structure Base { a: Inherited } structure S extends Base { b: { Key -> U } } union U = [Item, S?]
    error E { a: InError } ${API} I { m(a: Direct) -> S[](maxLength: 1) } ${API} J { m(a: Elsewhere) }`);
  expect(namesOf(enumsUsedBy(module, [module.interfaces[0]])).sort()).toEqual([
    'Direct',
    'Inherited',
    'Item',
    'Key',
  ]);
});

describe('contextual words', () => {
  test.each(['error', 'extends', 'role', 'bigint', 'Queued'])('%s is an ordinary name', (word) => {
    const text = `structure @ {\n@: @\n} structure S extends @ {\na:\n@\nb?: @[]\n}
      enum E {\n@ Other = "x"\n} enum F {\nstructure A @ B\n} union U =\n@\n${API} I {\n@(@: @) ->\n@\nm()\n}`;
    const module = load(text.replaceAll('@', word));
    const declared = (name) => module.declarations.get(name);
    expect(fieldsOf(module, declared('S')).map(printField)).toEqual([
      `${word}: ${word}`,
      `a: ${word}`,
      `b?: ${word}[]`,
    ]);
    expect(namesOf(declared('E').options)).toEqual([word, 'Other']);
    expect(namesOf(declared('F').options)).toEqual(['structure', 'A', word, 'B']);
    expect(declared('I').members.map(printMember)).toEqual([
      `${word}(${word}: ${word}) -> ${word}`,
      'm()',
    ]);
    expect(load(`${API} ${word} {}`).interfaces[0].name).toBe(word);
  });

  test("a schema's own bytes and bigint shadow the built-ins", () => {
    const { subtypes } = load(
      'subtype A = bytes() subtype B = bigint() subtype bytes = string() subtype bigint = number()',
    );
    expect([subtypes.get('A').base, subtypes.get('B').base]).toEqual(['string', 'number']);
  });

  test.each([' ', '\n'])('a member that follows a type after %j is no part of it', (gap) => {
    const members = [
      'a() -> string',
      '[Sync] b() -> [string]',
      '[RateLimit=1] c() -> string[]',
      'string(maxLength: 1) -> string(maxLength: 1)',
      'd()',
    ];
    const module = load(`${API} I { ${members.join(gap).replaceAll('-> ', `->${gap}`)} }`);
    expect(module.declarations.get('I').members.map(printMember)).toEqual(members);
  });
});
