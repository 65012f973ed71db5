import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { formatDiagnostic, stopsLoading } from '../../../lib/schema/diagnostics.js';
import { lint } from '../../../lib/schema/lint.js';
import { resolveOptions } from '../../../lib/server/modules/options.js';
import { buildServices } from '../../../lib/server/modules/services.js';
import { emitModule } from '../../../types-gen/emit/module.js';
import { settings, timeout } from '../../support/properties.js';
import { compileText } from '../../support/schema.js';

const SAMPLE = `${readFileSync(new URL('../../../schemas/notes.eipc', import.meta.url), 'utf8')}
  enum E { A = "a" B } union U = Note | { string -> U[] }? | 1 | E
  subtype P = Title(pattern: "^a" startsWith: 'a') zod_reference R { import = "./r" type = "R" schema = "r" }
  validator W = { production: OR(dynamic_global(x) href endsWith "a" role is "r") }
  structure Item extends Note { "a-b": [bigint, E] by: { E -> P(maxLength: 9) } = {} mode: E? = B }
  error Lost { items: Item[](maxLength: 2) = [] } subtype Png = bytes(maxLength: 9)
  [RendererAPI] [Validator=W] interface More { [Event] [Queued] opened(size: number = 5) }`;
const PIECES = SAMPLE.match(/\/\/.*|"[^"]*"|\w+|->|\s+|./g);

const piece = fc.oneof(
  fc.constantFrom(...PIECES),
  fc.constantFrom('__proto__', 'constructor', '/*', '"', '1e999', '-', '\r'),
  fc.string({ unit: 'binary', maxLength: 3 }),
);
const mutated = fc
  .array(fc.tuple(fc.nat(PIECES.length), fc.nat(3), fc.array(piece, { maxLength: 2 })), {
    maxLength: 4,
  })
  .map((edits) => {
    const pieces = [...PIECES];
    for (const [at, count, inserted] of edits) pieces.splice(at, count, ...inserted);
    return pieces.join('');
  });

test('any text gives a working model or diagnostics, never a crash', { timeout }, () => {
  const outcomes = new Set();
  const anyText = fc.oneof(
    mutated,
    mutated,
    fc.array(piece, { size: 'large' }).map((pieces) => pieces.join(' ')),
    fc.string({ unit: 'binary' }),
  );
  const property = fc.property(anyText, (text) => {
    const { modules, diagnostics } = compileText(text, lint);
    for (const diagnostic of diagnostics)
      expect(formatDiagnostic(diagnostic)).toMatch(/^a\.eipc:\d+:\d+: .+\n.*\n.*\^/);
    const isBroken = diagnostics.some(stopsLoading);
    outcomes.add(isBroken);
    if (isBroken) return;
    const [module] = modules;
    expect(emitModule(module, { paths: [], specifiers: new Map() })).toContain('EipcModules');
    const options = resolveOptions({}, { isPackaged: false, environment: 'production' });
    const unguarded = module.interfaces.map((each) => ({ ...each, validators: [] }));
    for (const { routes } of buildServices(
      { ...module, interfaces: unguarded },
      options,
      () => 0,
    )) {
      for (const { args } of routes)
        expect(args.writeChecked([{}, {}]).reason ?? '').not.toContain('cyclic');
    }
  });
  expect(compileText(SAMPLE).diagnostics).toEqual([]);
  fc.assert(property, settings);
  expect(outcomes.size).toBe(2);
});
