// What only real Electron can deliver, and values that would cost main far more than their size.
import { expect, test } from '../stage/fixture.js';

/** Runs in main. `stage.verdictOf(send)` runs a function in a page, and tells how main judged it. */
async function setUpSink(stage) {
  const { register, open, run, require, electron, built } = stage;
  const { z } = require('zod');
  const fields = (form) => Array.from({ length: 10 }, (_, at) => `f${at}${form}`).join(' ');
  const members = {
    small: '[MaxSize=100] small(value: unknown)',
    smallNow: '[MaxSize=100] [Sync] smallNow(value: unknown)',
    file: 'file(value: bytes)',
    either: 'either(value: Text | Row[])',
    table: 'table(value: { string -> number })',
    any: 'any(value: unknown)',
  };
  const names = Object.keys(members);
  const verdicts = [];
  const { Sink } = register(
    `structure Inner { ${fields(': number = 1')} }
    structure Row { ${fields(': Inner = {}')} }
    zod_reference Text { import = "./text" type = "Text" schema = "text" }
    [RendererAPI] [Validator=Own] [ContextBridge] interface Sink { ${Object.values(members).join(' ')} ping() }`,
    {
      references: { text: z.string() },
      onRefused: ({ code, reason }) =>
        verdicts.push(reason.includes('malformed values') ? 'malformed' : code),
    },
  );
  const take = Object.fromEntries(names.map((name) => [name, () => void verdicts.push('taken')]));
  Sink.setImplementation({ ...take, ping() {} });

  // A compromised process has Electron's own modules.
  const { readFileSync, writeFileSync } = require('node:fs');
  const preload = require('node:path').join(electron.app.getPath('userData'), 'imaging.cjs');
  const addImaging = ({ contextBridge, ipcRenderer, nativeImage }) =>
    contextBridge.exposeInMainWorld('sendWithImage', (way, channel, identity, packet) => {
      const image = nativeImage.createFromBitmap(new Uint8Array(4e6), { width: 1e3, height: 1e3 });
      void ipcRenderer[way](channel, identity, [...packet.slice(0, -1), { image }]);
    });
  const hostile = readFileSync(built('hostile-preload'), 'utf8');
  writeFileSync(preload, `${hostile}\n(${addImaging})(require('electron'));`);

  const addHelpers = (kit, names) => {
    const packetFor = (name, ...leaves) =>
      kit.packetOf(kit.call(1_000_001, names.indexOf(name), ...leaves));
    const identity = [window.raw.welcome().token, 1];
    Object.assign(kit, kit.connect('Test'), {
      forge: (name, ...leaves) => window.ownPort.postMessage(packetFor(name, ...leaves)),
      forgeImage: (way, channel, name) =>
        window.sendWithImage(way, channel, identity, packetFor(name, null)),
      resizable: () => new Uint8Array(new ArrayBuffer(1, { maxByteLength: 2 ** 30 })),
      rows: (count) => Array.from({ length: count }, () => ({})),
      keys: (count) => Array.from({ length: count }, (_, at) => `${at}`.padStart(16_400, 'k')),
      tableOf: (keys) => Object.fromEntries(keys.map((key) => [key, 1])),
    });
    return kit.Sink.ping();
  };
  // Each case gets a page of its own, so that none is judged by what an earlier one forged.
  stage.verdictOf = async (send) => {
    const win = await open('app://main/', { preload });
    await run(win, addHelpers, names);
    await run(win, `async (kit) => void (await kit.outcome(() => (${send})(kit)))`);
    await stage.until(() => verdicts.length > 0);
    const [verdict] = verdicts.splice(0);
    win.close();
    return verdict;
  };
}

async function expectVerdicts(inMain, cases) {
  await inMain(setUpSink);
  const verdicts = {};
  for (const [name, , send] of cases)
    verdicts[name] = await inMain(({ verdictOf }, send) => verdictOf(send), `${send}`);
  expect(verdicts).toEqual(Object.fromEntries(cases));
}

test('kinds of value that no client writes', ({ inMain }) =>
  expectVerdicts(inMain, [
    ['an image by invoke', 'malformed', (kit) => kit.forgeImage('invoke', 'eipc:call', 'small')],
    [
      'an image by sendSync',
      'malformed',
      (kit) => kit.forgeImage('sendSync', 'eipc:sync', 'smallNow'),
    ],
    ['a resizable buffer', 'malformed', ({ forge, resizable }) => forge('small', resizable())],
    ['resizable bytes', 'malformed', ({ forge, resizable }) => forge('file', resizable())],
    ["a client's resizable bytes", 'taken', ({ Sink, resizable }) => Sink.file(resizable())],
    [
      'every kind that a client writes',
      'taken',
      ({ Sink, resizable }) =>
        Sink.any([
          [new Date(), /a/, new AggregateError([], '', { cause: 1 }), new Map(), new Set()],
          [Object(1), Object(1n), Object('a'), Object(true), Object.create(null)],
          [resizable(), new DataView(new ArrayBuffer(1)), new BigInt64Array(1)],
        ]),
    ],
  ]));

test('defaults in a union whose branch main chooses', ({ inMain }) =>
  expectVerdicts(inMain, [
    ['paid for', 'taken', ({ Sink, rows }) => Sink.either(rows(3500))],
    ['unpaid', 'TOO_LARGE', ({ forge, rows }) => forge('either', -2, rows(3500), '')],
  ]));

test('keys that V8 hashes by their length', ({ inMain }) =>
  expectVerdicts(inMain, [
    ['a few', 'taken', ({ Sink, tableOf, keys }) => Sink.table(tableOf(keys(100)))],
    ['many', 'TOO_LARGE', ({ Sink, tableOf, keys }) => Sink.table(tableOf(keys(120)))],
    ['many in a Set', 'TOO_LARGE', ({ Sink, keys }) => Sink.any(new Set(keys(120)))],
    [
      'many, forged',
      'TOO_LARGE',
      ({ forge, keys }) => forge('table', 2000, ...keys(2000).flatMap((key) => [key, 1])),
    ],
  ]));
