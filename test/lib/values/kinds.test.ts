// Main takes only the kinds of value that a client writes, and a client writes no other.
import { afterEach, expect, test, vi } from 'vitest';
import { z } from 'zod';
import { endsOf } from '../../support/values.js';

const MALFORMED = 'value: expected a well-formed message';
const REFERENCE = 'zod_reference R { import = "./r" type = "R" schema = "r" }';
const withReference = (type) => endsOf(type, REFERENCE, { references: { r: z.any() } });
const resizable = () => new ArrayBuffer(1, { maxByteLength: 2 ** 20 });

afterEach(() => {
  vi.unstubAllGlobals();
  vi.restoreAllMocks();
});

test.each([
  ['an object of the host', () => new (class NativeImage {})()],
  ['a Blob', () => new Blob(['text'])],
  ['a WebAssembly memory', () => new WebAssembly.Memory({ initial: 1 })],
  ['a shared buffer', () => new SharedArrayBuffer(1)],
  ['a view of a shared buffer', () => new DataView(new SharedArrayBuffer(1))],
  ['a resizable buffer', resizable],
  ['a view of a resizable buffer', () => new Uint8Array(resizable())],
])('%s is malformed wherever no schema describes it', (_, make) => {
  const holders = [
    (part) => part,
    (part) => [{ part }],
    (part) => Object.assign([], { part }),
    (part) => new Map([[part, 1]]),
    (part) => new Set([part]),
    (cause) => new Error('', { cause }),
  ];
  for (const hold of holders) {
    for (const type of ['unknown', 'R'])
      expect(withReference(type).read([null, hold(make())])).toBe(MALFORMED);
    expect(withReference('R | number').read([null, -2, hold(make()), '  '])).toBe(MALFORMED);
  }
});

test('bytes in a shared or resizable buffer are malformed', () => {
  for (const buffer of [new SharedArrayBuffer(1), resizable()])
    expect(endsOf('bytes').read([null, new Uint8Array(buffer)])).toBe(MALFORMED);
});

class TaggedError extends Error {
  get [Symbol.toStringTag]() {
    return 'TaggedError';
  }
}

test.each([
  ['a DOMException', () => new DOMException('stopped', 'AbortError')],
  ['a subclass of one', () => new (class extends DOMException {})('stopped')],
  [
    'one of another realm',
    () => Object.create({ [Symbol.toStringTag]: 'DOMException', message: 'stopped' }),
  ],
  ['an error with a tag of its own', () => new TaggedError('stopped')],
])('%s crosses as an error, with its message', (_, make) => {
  for (const type of ['unknown', 'R', 'R | number']) {
    const { toMain, toPage } = withReference(type);
    for (const { why } of [toMain({ why: make() }), toPage({ why: make() })])
      expect([why instanceof Error, why?.message]).toEqual([true, 'stopped']);
  }
});

test('every part of an error is weighed', () => {
  const { read } = endsOf('unknown', '', { limits: { maxBytes: 100 } });
  const error = Object.assign(new AggregateError(['x'.repeat(100)]), { stack: '' });
  expect(read([null, error])).toBe('maxBytes');
});

test('a client sends a fixed copy of a resizable buffer', () => {
  class Growing extends ArrayBuffer {
    constructor(length) {
      super(length, { maxByteLength: 8 });
    }
  }
  for (const type of ['bytes', 'bytes | string', 'unknown', 'R'])
    for (const buffer of [resizable(), new Growing(1)])
      expect(withReference(type).toMain(new Uint8Array(buffer))).toEqual(new Uint8Array(1));
});

test('two calls share no buffer, whatever slice gives', () => {
  const { write, read } = endsOf('unknown');
  const buffer = Object.assign(new ArrayBuffer(1), { slice: () => buffer });
  const owners = new Map();
  for (const leaves of structuredClone([write(buffer), write(buffer)]))
    expect(read(leaves, owners)).toEqual(new ArrayBuffer(1));
});

test('a boxed value cannot bring along an object that was not copied', () => {
  const box = Object.assign(Object(1), { valueOf: () => new Blob([]) });
  expect(() => endsOf('unknown').write(box)).toThrow('Number at value');
});

test('a mocked clock that gives one Date for all is no forgery', () => {
  const { write, read } = withReference('R');
  const now = new Date(1);
  vi.stubGlobal('Date', function () {
    return now;
  });
  const leaves = write([now, now]);
  vi.unstubAllGlobals();
  expect(read(structuredClone(leaves))).toEqual([now, now]);
});

test('a row that stands twice inside a union gets its own bytes each time', () => {
  const { toMain } = endsOf(
    '{ rows: Row[] a: 1? } | { rows: Row[] b: 1? }',
    'structure Row { data: bytes cells: number[] }',
  );
  const row = { data: new Uint8Array(1), cells: Array(20).fill(0) };
  const arrived = toMain({ rows: [row, row], b: 1 });
  expect(arrived).toEqual({ rows: [row, row], b: 1 });
  expect(arrived.rows[0].data.buffer).not.toBe(arrived.rows[1].data.buffer);
});
