import fc from 'fast-check';
import ts from 'typescript';
import { expect, test } from 'vitest';
import { defaultOf, fieldsOf } from '../../../lib/schema/model.js';
import { emitModule } from '../../../types-gen/emit/module.js';
import { usesIn } from '../../../types-gen/lsp/occurrences.js';
import { printField } from '../../../types-gen/lsp/print.js';
import { anyKey, settings, timeout } from '../../support/properties.js';
import { compileText } from '../../support/schema.js';

const DECLARATIONS = `module A enum Mode { Light Dark = "dark" } subtype Name = string(maxLength: 9)
subtype Png = bytes(maxLength: 9) structure Base { inherited: number = 1 }`;

// Each type is its text, as printField writes it, with the defaults that fit it and their values.
const type = (text, ...defaults) => ({ text, defaults });
const leaf = fc.constantFrom(
  type('string', ['""', '']),
  type('Name(minLength: 1, pattern: "^a")', ['"ab"', 'ab']),
  type('number(integer: true, minValue: -2)', ['-2', -2]),
  type('boolean', ['true', true]),
  type('"on"', ['"on"', 'on']),
  type('Mode', ['Dark', 'dark'], ['"Light"', 'Light']),
  type('Base', ['{}', { inherited: 1 }]),
  type('bigint'),
  type('Png(minLength: 1)'),
);
const fieldName = fc.oneof(
  fc.constantFrom('a', 'error', 'extends', 'maxLength', 'structure'),
  anyKey.map((key) => JSON.stringify(key)),
);
const recordKey = fc.constantFrom('string', 'Mode', 'Name', 'string(maxLength: 3)');

const { field } = fc.letrec((tie) => ({
  single: fc.oneof(
    { depthSize: 'small' },
    leaf,
    tie('single').map(({ text, defaults }) => type(`${text}?`, ...defaults, ['null', null])),
    fc
      .tuple(tie('single'), fc.constantFrom('', '(maxLength: 2)'))
      .map(([{ text }, bounds]) => type(`${text}[]${bounds}`, ['[]', []])),
    fc
      .array(tie('type'), { minLength: 1, maxLength: 3 })
      .map((items) => type(`[${items.map(({ text }) => text).join(', ')}]`)),
    fc
      .tuple(recordKey, tie('type'))
      .map(([key, { text }]) => type(`{ ${key} -> ${text} }`, ['{}', {}])),
    tie('field').map(({ text }) => type(`{ ${text} }`)),
  ),
  type: fc.oneof(
    tie('single'),
    tie('single').map(({ text, defaults }) => type(`date | ${text}`, ...defaults)),
  ),
  field: fc.tuple(fieldName, tie('type'), fc.nat(2)).map(([name, { text, defaults }, choice]) => {
    const [written, value] = defaults[choice] ?? [];
    return written
      ? { text: `${name}: ${text} = ${written}`, expected: { value } }
      : { text: `${name}: ${text}`, expected: undefined };
  }),
}));

test(
  'any well-formed field loads as written, for the model, the editor and TypeScript',
  { timeout },
  () => {
    const property = fc.property(field, ({ text, expected }) => {
      const schema = `${DECLARATIONS}\nstructure S extends Base {\n${text}\n}`;
      const {
        modules: [module],
        diagnostics,
      } = compileText(schema);
      expect(diagnostics.map(({ message }) => message)).toEqual([]);
      const [, own] = fieldsOf(module, module.declarations.get('S'));
      expect(printField(own)).toBe(text);
      expect(defaultOf(module, own)).toEqual(expected);

      const uses = (whole) => usesIn({ filename: 'a', text: whole }).map(({ start }) => start);
      expect(uses(`${schema}\n}`)).toEqual(uses(schema));

      const types = emitModule(module, { paths: [], specifiers: new Map() });
      expect(ts.createSourceFile('A.d.ts', types, ts.ScriptTarget.Latest).parseDiagnostics).toEqual(
        [],
      );
    });
    fc.assert(property, settings);
  },
);
