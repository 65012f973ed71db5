// What a client can send by each way. A page that sends anything else is cut off.
import { wholeBody } from '../../values/codecs/codec.js';
import {
  ACK,
  CALL,
  CANCEL,
  FAILURE,
  FETCH,
  HEARD,
  IMPLEMENT,
  LEAVE,
  LISTEN,
  RESULT,
  START,
  UNDECLARED_RESULT,
  WATCH,
  type Received,
  type Side,
} from '../../wire/messages.js';
import { isCount, isPlainArray } from '../../wire/objects.js';
import { UNNUMBERED } from '../../wire/order.js';
import {
  afterOf,
  isPacket,
  numberOf,
  pack,
  PACKET_HEADER,
  unpack,
  type Packet,
} from '../../wire/packets.js';
import type { Account } from './account.js';
import { weightOfPacket } from './weight.js';

export type Way = 'port' | 'invoke' | 'sync' | 'notice';

/** Stands for the values of a message that the account had no room to keep. The gate refuses it. */
export const NO_ROOM = 'maxHeldBytes';

const isEmpty = ({ start, end }: Received): boolean => start === end;
const holdsOne = ({ leaves, start, end }: Received, fits: (leaf: unknown) => boolean): boolean =>
  end === start + 1 && fits(leaves[start]);
const isBoolean = (leaf: unknown): boolean => typeof leaf === 'boolean';

/** The gate reads these. */
const hasValues = ({ type }: Received): boolean =>
  type === CALL || type === RESULT || type === UNDECLARED_RESULT || type === FAILURE;

function isNotice(message: Received): boolean {
  const { type } = message;
  if (type === WATCH || type === START) return isEmpty(message);
  if (type === HEARD) return holdsOne(message, isCount);
  return (type === IMPLEMENT || type === LISTEN) && holdsOne(message, isBoolean);
}

function fits(message: Received, way: Way, side: Side): boolean {
  if (way === 'notice') return isNotice(message);
  if (message.type === LEAVE) return way === 'port' && holdsOne(message, isCount);
  // A client can speak only of its own calls, not of those of the other side of its page.
  if (message.id % 2 !== side) return false;
  if (way !== 'port') return message.type === CALL;
  if (message.type === ACK) return holdsOne(message, isCount);
  return message.type === CANCEL ? isEmpty(message) : hasValues(message);
}

function hasRightCount({ length }: Received[], way: Way): boolean {
  if (way === 'sync') return length === 1;
  return way === 'notice' ? length <= 1 : way === 'port' || length > 0;
}

/** Electron keeps its packet until it is answered, so that must hold nothing else. */
function isFetch(packet: Packet, [first, second]: Received[]): boolean {
  if (first?.type !== FETCH || second || numberOf(packet) !== UNNUMBERED) return false;
  return holdsOne(first, isBoolean) && isPlainArray(packet);
}

/** Finds a packet's messages without reading a value. Undefined if its sender is cut off. */
export function messagesIn(
  packet: unknown,
  way: Way,
  side: Side,
  account: Account,
): Received[] | undefined {
  if (account.isCutOff) return undefined;
  if (isPacket(packet)) {
    const messages = unpack(packet);
    const isWhole = (messages.at(-1)?.end ?? PACKET_HEADER) === packet.length;
    if (isWhole && hasRightCount(messages, way) && messages.every((each) => fits(each, way, side)))
      return messages;
    if (isWhole && way === 'invoke' && isFetch(packet, messages)) return messages;
  }
  return void account.cutOff('it sent a malformed packet');
}

/** A packet with other messages in this one's place in the order. */
export function repack(packet: Packet, messages: Received[]): Packet {
  const copies = messages.map(({ type, id, route, leaves, start, end }) => ({
    type,
    id,
    route,
    body: { leaves: leaves.slice(start, end), bytes: 0 },
  }));
  return pack(numberOf(packet), afterOf(packet), copies);
}

export interface KeptPacket {
  packet: Packet;
  bytes: number;
}

/** For a packet that has to wait. Without room it loses its values, and keeps its place in the order. */
export function toKeep(packet: Packet, account: Account): KeptPacket | undefined {
  const bytes = weightOfPacket(packet);
  if (bytes === Infinity) return void account.cutOff('it sent a value that cannot cross');
  if (account.hasRoomFor(bytes)) return { packet, bytes };
  const emptied = repack(
    packet,
    unpack(packet).map((each) => (hasValues(each) ? { ...each, ...wholeBody([NO_ROOM]) } : each)),
  );
  return { packet: emptied, bytes: weightOfPacket(emptied) };
}
