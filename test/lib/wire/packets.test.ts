import { expect, test } from 'vitest';
import { plainBody } from '../../../lib/wire/messages.js';
import { isPacket, pack, unpack } from '../../../lib/wire/packets.js';

const message = (id, ...leaves) => ({ type: 1, id, route: 2, body: plainBody(...leaves) });

test('messages are packed flat, and found in place', () => {
  const leaves = pack(8, 9, [message(3, 'a', 'b'), message(5)]);
  expect(leaves).toStrictEqual([8, 9, 1, 3, 2, 2, 'a', 'b', 1, 5, 2, 0]);
  expect(unpack(leaves)).toEqual([
    { type: 1, id: 3, route: 2, leaves, start: 6, end: 8 },
    { type: 1, id: 5, route: 2, leaves, start: 12, end: 12 },
  ]);
});

test('a packet is an array that starts with two counts', () => {
  const others = [null, { 0: 1, 1: 0 }, [1], [-1, 0], [1, 0.5], ['1', 0], [2 ** 53, 0]];
  expect([[0, 0], ...others].filter(isPacket)).toEqual([[0, 0]]);
});

test.each([[[-1, 0, 0, 0]], [[0, '0', 0, 0]], [[0, 0, 0.5, 0]], [[0, 0, 0, -4]], [[0, 0, 0, 5]]])(
  'reading stops at the header %j',
  (header) => expect(unpack([1, 0, 0, 0, 0, 0, ...header, 0, 0, 0, 0])).toHaveLength(1),
);

test('no more than 1,000 messages are taken from a packet', () => {
  expect(unpack(pack(1, 0, Array(1001).fill(message(1))))).toHaveLength(1000);
});
