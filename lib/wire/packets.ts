// A packet is one flat array, which structured clone carries:
//
//   number after (type id route leafCount ...leaves)*
//
// order.ts says what `number` and `after` mean. A port also carries bare numbers: the server posts
// one to ask for a receipt, and the client posts it back.
import type { Message, Received, Side } from './messages.js';
import { isCount } from './objects.js';

export type Packet = [number: number, after: number, ...messages: unknown[]];

export type PortMessage = Packet | number;

/** Copies of packets, for a page that cannot read its ports just now. */
export interface Fetched {
  missed: { side: Side; packet: Packet }[];
}

/** The blocked page must take in what it has missed before the reply. */
export interface SyncReply extends Fetched {
  reply: Packet;
}

/** Bounds how long one packet can keep main from other pages. */
export const MAX_PACKET_MESSAGES = 1000;
export const PACKET_HEADER = 2;
const MESSAGE_HEADER = 4;

const BLANK_HEADER: unknown[] = [null, null];

export function pack(number: number, after: number, messages: readonly Message[]): Packet {
  // Not a literal. V8 would learn from received packets, which it takes to have holes, to make each
  // new one so too, and it writes such an array with an index before every leaf.
  const packet = BLANK_HEADER.slice() as Packet;
  packet[0] = number;
  packet[1] = after;
  for (const { type, id, route, body } of messages) {
    const { leaves } = body;
    packet.push(type, id, route, leaves.length);
    for (let at = 0; at < leaves.length; at++) packet.push(leaves[at]);
  }
  return packet;
}

export const isPacket = (value: unknown): value is Packet =>
  Array.isArray(value) && isCount(value[0]) && isCount(value[1]);

export const numberOf = (packet: Packet): number => packet[0];
export const afterOf = (packet: Packet): number => packet[1];

/** Finds the messages without reading their leaves. It stops where the packet makes no sense. */
export function unpack(packet: Packet): Received[] {
  const messages: Received[] = [];
  let at = PACKET_HEADER;
  while (at < packet.length && messages.length < MAX_PACKET_MESSAGES) {
    const type = packet[at];
    const id = packet[at + 1];
    const route = packet[at + 2];
    const count = packet[at + 3];
    if (!isCount(type) || !isCount(id) || !isCount(route) || !isCount(count)) break;
    const start = at + MESSAGE_HEADER;
    at = start + count;
    if (at > packet.length) break;
    messages.push({ type, id, route, leaves: packet, start, end: at });
  }
  return messages;
}
