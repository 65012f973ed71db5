import {
  ITEM,
  PAGE_SIDE,
  PRELOAD_SIDE,
  RESULT,
  withOwnBytes,
  type Message,
  type Side,
} from '../wire/messages.js';
import { UNNUMBERED } from '../wire/order.js';
import { Outbox } from '../wire/outbox.js';
import { numberOf, pack, type Packet, type SyncReply } from '../wire/packets.js';
import type { SendLine, ServerPort } from './send-line.js';

/** Some sides of a page. These are the only such lists, so they can be compared by identity. */
export type Sides = readonly Side[];
export const ONLY: readonly [preload: Sides, page: Sides] = [[PRELOAD_SIDE], [PAGE_SIDE]];
const BOTH: Sides = [PRELOAD_SIDE, PAGE_SIDE];
const NEITHER: Sides = [];

const MEGABYTE = 1024 * 1024;
/** More is kept during a sync call, since its own events must come before its reply. */
const KEPT_BYTES = { idle: 4 * MEGABYTE, inSyncCall: 64 * MEGABYTE };
const MIN_PACKET_BYTES = 1024;
/** A refusal weighs nothing by its own count, yet a page can ask for any number of them. */
const MIN_MESSAGE_BYTES = 64;

/**
 * Electron 33 runs pending microtasks before it reads a packet, unless it is sent from inside one.
 * Results and items are, but the app sends the rest from anywhere.
 */
const isReadAtOnce = ({ type }: Message): boolean => type === RESULT || type === ITEM;

/** Everything that main sends to one page, numbered in order. */
export class Downlink {
  syncCallsInProgress = 0;
  #ports: (ServerPort | undefined)[] = [];
  #isMuted = false;
  #lastNumber = 0;
  /** The latest packets that the page has not confirmed, with no gaps. A blocked page needs them. */
  #kept: { side: Side; packet: Packet; bytes: number }[] = [];
  #keptBytes = 0;
  readonly #outbox: Outbox<Sides>;

  constructor(private readonly line: SendLine) {
    this.#outbox = new Outbox((sides, messages) => this.#transmit(sides, messages), line.turn);
  }

  /** Each side has one port for life. */
  attach(side: Side, port: ServerPort): boolean {
    if (this.#ports[side]) return false;
    this.#ports[side] = port;
    return true;
  }

  /** The sides that listen and may hear. What is not bridged must not reach the page's scripts. */
  audience(isBridged: boolean): Sides {
    const preload = this.#ports[PRELOAD_SIDE];
    if (isBridged && this.#ports[PAGE_SIDE]) return preload ? BOTH : ONLY[PAGE_SIDE];
    return preload ? ONLY[PRELOAD_SIDE] : NEITHER;
  }

  post(sides: Sides, message: Message): void {
    if (sides.length > 0) this.#outbox.post(sides, message);
  }

  /** Sends what is queued, and gives the number of the last packet. */
  flush(): number {
    this.#outbox.flush();
    return this.#lastNumber;
  }

  /** For a reply that goes back the way its call came. */
  packReply(message: Message): Packet {
    return pack(UNNUMBERED, this.flush(), [withOwnBytes(message)]);
  }

  /** The page has taken in the packets up to this number. */
  confirm(number: number): void {
    while (this.#kept[0] && numberOf(this.#kept[0].packet) <= number) this.#dropOldest();
  }

  /** The packets after this number, if all of them are still at hand. */
  sentAfter(number: number): SyncReply['missed'] {
    this.flush();
    const first = this.#kept.findIndex(({ packet }) => numberOf(packet) === number + 1);
    return first < 0 ? [] : this.#kept.slice(first).map(({ side, packet }) => ({ side, packet }));
  }

  /** Sends nothing more, not even what is queued. */
  mute(): void {
    this.#isMuted = true;
    this.confirm(Infinity);
  }

  close(): void {
    this.mute();
    for (const port of this.#ports.splice(0)) port?.close();
  }

  #transmit(sides: Sides, messages: Message[]): void {
    if (this.#isMuted) return;
    let bytes = MIN_PACKET_BYTES;
    for (const { body } of messages) bytes += Math.max(body.bytes, MIN_MESSAGE_BYTES);
    const room = this.syncCallsInProgress > 0 ? KEPT_BYTES.inSyncCall : KEPT_BYTES.idle;
    const willWait = bytes <= room || this.line.isSending;
    const own = willWait || !messages.every(isReadAtOnce) ? messages.map(withOwnBytes) : messages;
    for (const side of sides) {
      const port = this.#ports[side];
      if (!port) continue;
      const packet = pack(++this.#lastNumber, 0, own);
      this.#kept.push({ side, packet, bytes });
      this.#keptBytes += bytes;
      this.line.add(port, packet);
    }
    while (this.#keptBytes > room) this.#dropOldest();
    this.line.release();
  }

  #dropOldest(): void {
    this.#keptBytes -= this.#kept.shift()!.bytes;
  }
}
