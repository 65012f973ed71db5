import { expect, test } from 'vitest';
import { compile } from '../../../lib/schema/compile.js';
import { decodeSource } from '../../../lib/schema/source.js';
import { conditionsOf } from '../../../lib/schema/walk.js';
import { emitModule } from '../../../types-gen/emit/module.js';

const CLEAN = `module Cafe
validator V = AND(
  origin is "app://café"
  is_main_frame is true
)
// Not this: a blank line follows.

// Les boissons,
// déjà servies.
enum Drink {
  Coffee = "crème" // Nor this.
  Tea
}
[RendererAPI] [Validator=V]
interface Bar {
  /* Passe commande. */
  order(drink: Drink, count?: number) -> string
  pay()
}
`;

function meaning(bytes) {
  const { modules, diagnostics } = compile([decodeSource('a.eipc', Buffer.from(bytes))]);
  if (diagnostics.length > 0)
    return diagnostics.map(({ severity, message }) => `${severity}: ${message}`);
  const operands = conditionsOf(modules[0].interfaces[0].validators[0].branches[0].rule).map(
    ({ operand }) => operand.value,
  );
  return `${operands}\n${emitModule(modules[0], { paths: [], specifiers: new Map() })}`;
}

test('the clean file keeps its accents and its documentation', () => {
  expect(meaning(CLEAN)).toContain(
    'app://café,true\n/**\n * Les boissons,\n * déjà servies.\n */\nexport type Drink = SchemaEnum<"Drink", "crème" | "Tea">;',
  );
  expect(meaning(CLEAN)).toContain('/** Passe commande. */');
  expect(meaning(CLEAN)).not.toMatch(/No[tr] this/);
});

test.each(
  Object.entries({
    'a BOM': `\ufeff${CLEAN}`,
    'UTF-16 LE': Buffer.from(`\ufeff${CLEAN}`, 'utf16le'),
    'UTF-16 BE': Buffer.from(`\ufeff${CLEAN}`, 'utf16le').swap16(),
    'UTF-16 with no BOM': Buffer.from(CLEAN, 'utf16le'),
    CRLF: CLEAN.replaceAll('\n', '\r\n'),
    CR: CLEAN.replaceAll('\n', '\r'),
    tabs: CLEAN.replaceAll('  ', '\t'),
    'no last newline': CLEAN.trimEnd(),
    'non-breaking spaces': CLEAN.replace(/^ +| (?=[={-])/gm, '\u00a0'),
    commas: CLEAN.replace(/("|Tea|true|string|pay\(\))(?=\n| \/\/)/g, '$1,'),
    semicolons: CLEAN.replace(/(Cafe|"|Tea|string|pay\(\)|\})(?=\n| \/\/)/g, '$1;'),
    'a trailing comma': CLEAN.replace('number)', 'number,)'),
    'AND (': CLEAN.replace('AND(', 'AND ('),
    'single quotes': CLEAN.replaceAll('"', "'"),
  }),
)('%s makes no difference', (_, bytes) => expect(meaning(bytes)).toBe(meaning(CLEAN)));

test('a legacy code page is an error in a string, and a warning in a comment', () => {
  const cause =
    'holds bytes that are not UTF-8, probably a legacy code page. Save the file as UTF-8.';
  expect(meaning(Buffer.from(CLEAN, 'latin1'))).toEqual([
    `error: This string ${cause}`,
    `warning: This comment ${cause}`,
    `error: This string ${cause}`,
  ]);
});

test('UTF-16 that a bundler read as UTF-8 is named as such', () => {
  const { diagnostics } = compile([
    { filename: 'a', text: Buffer.from(`\ufeff${CLEAN}`, 'utf16le').toString() },
  ]);
  expect(diagnostics.map(({ message }) => message)).toEqual([
    expect.stringContaining('Save the file as UTF-8'),
  ]);
});
