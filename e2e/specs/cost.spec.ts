// A message costs main in proportion to its size on the wire. If one of these unfolded instead,
// main would run out of its 1 GB heap, or the test out of time.
import { expect, test } from '../stage/fixture.js';

/** Runs in main. `stage.outcomesOf(cases)` runs each in a page, and tells how main judged it. */
async function setUpSink(stage) {
  const { register, open, run, require } = stage;
  const { z } = require('zod');
  const fields = (form) => Array.from({ length: 20 }, (_, at) => `f${at}${form}`).join(' ');
  const types = {
    nullable: 'Nullable[][]',
    optional: 'Optional[][]',
    text: 'string',
    texts: 'string[]',
    nested: 'Outer',
    grid: 'Grid',
    either: 'Grid | { grid: Grid }',
    any: 'unknown',
    list: 'unknown[]',
    table: '{ string -> number }',
    files: 'bytes[]',
  };
  const methods = Object.entries(types).map(([name, type]) => `${name}(value: ${type})`);
  const verdicts = [];
  const { Sink, Flagged } = register(
    `structure Nullable { ${fields(': number?')} }
    structure Optional { ${fields('?: number')} }
    union Inner = { a: number } | { b: number } | { c: number }
    union Outer = { items: Inner[] x: string } | { items: Inner[] y: string }
    zod_reference Grid { import = "./grid" type = "Grid" schema = "grid" }
    validator Flag = AND(origin is "app://main" dynamic_global(isSinkOpen))
    [RendererAPI] [Validator=Own] [ContextBridge] interface Sink { ${methods.join(' ')} ping() }
    [RendererAPI] [Validator=Flag] [ContextBridge] interface Flagged { flagged(value: Grid) }`,
    {
      references: { grid: z.array(z.array(z.object({}))) },
      onRefused: ({ code, member }) => verdicts.push(member ? code : 'cut off'),
    },
  );
  const names = [...Object.keys(types), 'ping', 'flagged'];
  const take = Object.fromEntries(names.map((name) => [name, () => void verdicts.push('taken')]));
  Sink.setImplementation({ ...take, ping() {} });
  Flagged.setImplementation(take);
  const win = await open('app://main/', { preload: 'hostile' });
  const addHelpers = (kit, names) => {
    let id = 1_000_001;
    Object.assign(kit, kit.connect('Test'), {
      square: (side, item) => Array(side).fill(Array(side).fill(item)),
      callOf: (name, ...leaves) => kit.call((id += 2), names.indexOf(name), ...leaves),
      post: (packet) => window.ownPort.postMessage(packet),
      forge: (name, ...leaves) => kit.post(kit.packetOf(kit.callOf(name, ...leaves))),
      /** A call that claims as many leaves as it says, which are holes after those given. */
      forgeSparse(name, count, ...leaves) {
        const packet = kit.packetOf(kit.callOf(name, ...leaves));
        kit.post(Object.assign(packet, { 5: count, length: count + 6 }));
      },
    });
  };
  await run(win, addHelpers, names);
  stage.outcomesOf = async (cases) => {
    const outcomes = {};
    for (const [name, send] of cases) {
      await run(
        win,
        `async (kit) => { await kit.outcome(() => (${send})(kit)); await kit.outcome(kit.Sink.ping) }`,
      );
      outcomes[name] = [...new Set(verdicts.splice(0))].join(', ');
      if (!outcomes[name].includes('cut off')) continue;
      await win.loadURL('app://main/');
      await run(win, addHelpers, names);
    }
    return outcomes;
  };
}

async function expectOutcomes(inMain, cases) {
  await inMain(setUpSink);
  const outcomes = await inMain(
    ({ outcomesOf }, cases) => outcomesOf(cases),
    cases.map(([name, , send]) => [name, `${send}`]),
  );
  expect(outcomes).toEqual(Object.fromEntries(cases));
}

test('values that are small in the page and vast when unfolded', async ({ inMain }) => {
  const heap = await inMain(
    ({ require }) => require('node:v8').getHeapStatistics().heap_size_limit,
  );
  expect(heap / 2 ** 30).toBeCloseTo(1, 0);
  await expectOutcomes(inMain, [
    ['20 nullable fields', 'TOO_LARGE', ({ Sink, square }) => Sink.nullable(square(1999, {}))],
    ['20 optional fields', 'taken', ({ Sink, square }) => Sink.optional(square(1999, {}))],
    ['a vast bigint for a string', 'INVALID_ARGUMENT', ({ Sink }) => Sink.text(1n << 32000000n)],
    ['a vast bigint in unknown', 'taken', ({ Sink }) => Sink.any(1n << 32000000n)],
    [
      'a union in a union',
      'taken',
      ({ Sink }) =>
        Sink.nested({ items: Array.from({ length: 500_000 }, (_, c) => ({ c })), y: '' }),
    ],
    [
      'behind a flag that is off',
      'DENIED',
      ({ Flagged, square }) => Flagged.flagged(square(500, {})),
    ],
    ['shared objects in a reference', 'taken', ({ Sink, square }) => Sink.grid(square(300, {}))],
    ['shared objects in unknown', 'TOO_LARGE', ({ Sink, square }) => Sink.any(square(9999, {}))],
    ['holes in an array', 'INVALID_ARGUMENT', ({ Sink }) => Sink.list(Array(3e6))],
    ['holes in unknown', 'TOO_LARGE', ({ Sink }) => Sink.any(Array(4e9))],
    ['shared bytes', 'TOO_LARGE', ({ Sink }) => Sink.files(Array(1e5).fill(new Uint8Array(1e6)))],
    ['shared text', 'TOO_LARGE', ({ Sink }) => Sink.texts(Array(1e5).fill('x'.repeat(1e6)))],
  ]);
});

test('forged packets that claim more than they carry', async ({ inMain }) => {
  const [INVALID, CUT_OFF] = ['INVALID_ARGUMENT', 'cut off'];
  await expectOutcomes(inMain, [
    ['an honest call, made by hand', 'taken', ({ forge }) => forge('optional', 1, 1, 2 ** 20 - 1)],
    [
      'objects in place of leaves',
      INVALID,
      ({ forge, square }) => forge('nullable', square(1999, {})),
    ],
    [
      'absent fields with no leaves',
      INVALID,
      ({ forge }) => forge('nullable', 1999, 1999, 2 ** 20 - 1),
    ],
    ['a vast bigint for a string', INVALID, ({ forge }) => forge('text', 1n << 32000000n)],
    ['a vast bigint for a length', INVALID, ({ forge }) => forge('texts', 1n << 32000000n)],
    ['a claimed length', INVALID, ({ forge }) => forge('optional', 3e6, 3e6)],
    ['a claimed length over the limit', 'TOO_LARGE', ({ forge }) => forge('texts', 4e9)],
    ['a claimed number of keys', INVALID, ({ forge }) => forge('table', 3e6, 'a', 1)],
    ['a high index for a key', 'taken', ({ forge }) => forge('table', 1, '30000000', 1)],
    ['holes for leaves', CUT_OFF, ({ forgeSparse }) => forgeSparse('list', 4e9, 3e6)],
    ['holes in unknown', 'TOO_LARGE', ({ forge }) => forge('any', Array(4e9))],
    ['holes in a reference', CUT_OFF, ({ forge }) => forge('grid', Array(1e6))],
    [
      'shared objects in a reference',
      CUT_OFF,
      ({ forge, square }) => forge('grid', square(1999, {})),
    ],
    [
      'shared objects for main to choose a branch',
      CUT_OFF,
      ({ forge, square }) => forge('either', -2, square(1999, {})),
    ],
    [
      'shared objects in unknown',
      'TOO_LARGE',
      ({ forge, square }) => forge('any', square(9999, {})),
    ],
    [
      'shared bytes',
      CUT_OFF,
      ({ forge }) => forge('files', 60, ...Array(60).fill(new Uint8Array(1e6))),
    ],
    [
      'one value for 1,000 calls',
      `taken, ${CUT_OFF}`,
      ({ post, packetOf, callOf, square }) => {
        const value = square(1999, 0);
        post(packetOf(...Array.from({ length: 1000 }, () => callOf('any', value))));
      },
    ],
    [
      'behind a flag that is off',
      'DENIED',
      ({ forge, square }) => forge('flagged', square(1999, {})),
    ],
  ]);
});
