// Real packets, damaged at random, from pages with and without access.
import { open, register, TAGS } from '../../support/app.js';
import fc from 'fast-check';
import { afterEach, expect, test, vi } from 'vitest';
import { z } from 'zod';
import { MemoryPort } from '../../../lib/testing/memory-ports.js';
import { Budget } from '../../../lib/values/budget.js';
import { Reader } from '../../../lib/values/codecs/codec.js';
import { isPacket } from '../../../lib/wire/packets.js';
import { cloneable, settings, timeout } from '../../support/properties.js';
import { host, rawPage } from '../../support/raw-page.js';

afterEach(() => void vi.useRealTimers());

const Point = z.strictObject({ x: z.number() });
const number = z.custom((value) => typeof value === 'number' && !Number.isNaN(value));
const Tree = z.strictObject({ label: z.string().nullable(), kids: z.array(z.lazy(() => Tree)) });
const leaf = { label: null, kids: [] };

/** A type, a value of it, and a check that owes nothing to eipc. */
const CASES = [
  ['string(maxLength: 3)', 'abc', z.string().max(3)],
  ['[number, boolean, bigint]', [1, true, 2n], z.tuple([number, z.boolean(), z.bigint()])],
  ['bytes[]', [new Uint8Array(2), new Uint8Array(1)], z.array(z.instanceof(Uint8Array))],
  ['{ string -> date }', { a: new Date(0), b: new Date(1) }, z.record(z.string(), z.date())],
  ['Tree', { label: 'a', kids: [leaf, leaf] }, Tree],
  ['Mode', 'on', z.enum(['on', 'off'])],
  ['(Tree | number)[]', [1, leaf], z.array(z.union([Tree, number]))],
  ['Point', { x: 1 }, Point],
  ['(Point | Tree)[]', [{ x: 1 }, leaf], z.array(z.union([Point, Tree]))],
  ['unknown', { a: [new Map([[1, leaf]]), leaf] }, z.unknown()],
];
const SCHEMA = `structure Tree { label: string? kids: Tree[] } enum Mode { On = "on" Off = "off" }
  zod_reference Point { import = "./point" type = "Point" schema = "point" }
  ${TAGS} interface I {
    ${CASES.map(([type], at) => `m${at}(value: ${type}) [Sync] s${at}(value: ${type})`).join('\n')}
  }`;

/** Calls each method by each way, and gives the packets that went to main. */
async function record() {
  const posts = vi.spyOn(MemoryPort.prototype, 'postMessage');
  const channels = [vi.spyOn(host.listeners, 'get'), vi.spyOn(host.handlers, 'get')];
  const recorded = [];
  for (const [at, way] of ['sync', 'invoke'].entries()) {
    channels[at].mockImplementation(function (channel) {
      return (event, ...args) => {
        const [identity, packet] = args;
        if (isPacket(packet) && packet.length > 2)
          recorded.push({ way, side: identity[1], packet: [...packet] });
        return Map.prototype.get.call(this, channel)(event, ...args);
      };
    });
  }
  const page = open();
  const [{ I }, preload] = [page.connect('Test'), page.connectFromPreload('Test')];
  for (const [at, [, value]] of CASES.entries()) {
    const answered = I[`m${at}`](value);
    recorded.push({ way: 'port', side: 1, packet: posts.mock.lastCall[0] });
    await Promise.all([answered, preload.I[`m${at}`](value)]);
    I[`s${at}`](value);
  }
  for (const spy of [posts, ...channels]) spy.mockRestore();
  return recorded;
}

const doubled = (depth) =>
  depth === 0 ? leaf : { label: null, kids: Array(2).fill(doubled(depth - 1)) };
const replacement = fc.oneof(
  fc.integer({ min: -2, max: 20 }),
  fc.constantFrom(3e6, 2 ** 30 - 1, 2 ** 32, 2 ** 53 - 1, 0.5, null, 'maxBytes'),
  fc.constantFrom(doubled(18), Object.assign([], { 3e6: 1 }), Array(99).fill(Array(99).fill({}))),
  cloneable,
);
const EDITS = {
  drop: (packet, at) => packet.splice(at, 1),
  duplicate: (packet, at) => packet.splice(at, 0, packet[at]),
  swap: (packet, at, to) => ([packet[at], packet[to]] = [packet[to], packet[at]]),
  replace: (packet, at, _, value) => (packet[at] = value),
  hole: (packet, at) => delete packet[at],
  share: (packet, at, to) => (packet[at] = packet[to]),
  repeat: (packet) => packet.push(...packet.slice(2)),
};
const edit = fc.tuple(fc.constantFrom(...Object.keys(EDITS)), fc.nat(99), fc.nat(99), replacement);

/** Values on the wire, where a shared object is sent once and a hole not at all. */
function sizeOf(value, seen = new Set()) {
  if (typeof value !== 'object' || value === null || seen.has(value)) return 1;
  seen.add(value);
  const parts = value instanceof Map || value instanceof Set ? [...value] : Object.values(value);
  return parts.reduce((sum, part) => sum + sizeOf(part, seen), 1);
}

test(
  'a damaged packet gets nothing past the gate, at a cost in step with its size',
  { timeout },
  async () => {
    const ran = [];
    const methods = CASES.flatMap(([, , check], at) =>
      ['m', 's'].map((kind) => [
        kind + at,
        (value) => void ran.push(check.safeParse(value).success),
      ]),
    );
    register(SCHEMA, { references: { point: Point } }).I.setImplementation(
      Object.fromEntries(methods),
    );
    const recorded = await record();
    expect([recorded.length, ran.length]).toEqual([3 * CASES.length, 3 * CASES.length]);
    vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
    const spies = [vi.spyOn(Reader.prototype, 'peek'), vi.spyOn(Budget.prototype, 'charge')];
    const edits = fc.array(edit, { maxLength: 3 });
    const isAllowed = fc.constantFrom(true, true, true, false);
    const property = fc.asyncProperty(
      fc.constantFrom(...recorded),
      edits,
      fc.boolean(),
      isAllowed,
      async ({ way, side, packet: original }, changes, keepsLength, allowed) => {
        const packet = [1, 0, ...original.slice(2)];
        for (const [name, at, to, value] of changes)
          EDITS[name](packet, packet.length - 1 - (at % packet.length), to % packet.length, value);
        // Otherwise most damage would end at the header.
        if (keepsLength) packet[5] = packet.length - 6;
        const raw = rawPage(allowed ? undefined : 'https://other.example/', side);
        ran.length = 0;
        for (const spy of [...spies, console.warn]) spy.mockClear();
        const answer = raw[way](packet);
        vi.runAllTimers();
        if (way === 'sync') expect(answer.returnValue).toHaveProperty('reply');
        await answer;
        const work = spies.reduce((sum, spy) => sum + spy.mock.calls.length, 0);
        expect(work).toBeLessThanOrEqual(allowed ? 10 * sizeOf(packet) : 0);
        expect(ran).not.toContain(false);
        if (!allowed) expect(ran).toEqual([]);
        else if (changes.length === 0) expect(ran).toEqual([true]);
        expect(`${console.warn.mock.calls}`).not.toContain('could not be handled');
        raw.page.close();
        vi.runAllTimers();
      },
    );
    await fc.assert(property, settings);
  },
);
