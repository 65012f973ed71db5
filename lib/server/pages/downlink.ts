import {
  ITEM,
  PAGE_SIDE,
  PATCH,
  PRELOAD_SIDE,
  RESULT,
  STATE,
  withOwnBytes,
  type Message,
  type Side,
} from '../../wire/messages.js';
import { UNNUMBERED } from '../../wire/order.js';
import { Outbox } from '../../wire/outbox.js';
import { numberOf, pack, type Fetched, type Packet } from '../../wire/packets.js';
import type { Account } from './account.js';
import { Fetches } from './fetches.js';
import { Receipts } from './receipts.js';
import type { SendLine, ServerPort } from './send-line.js';
import { OVERHEAD, weightOfMessage } from './weight.js';

/** Some sides of a page. These are the only such lists, so they can be compared by identity. */
export type Sides = readonly Side[];
export const ONLY: readonly [preload: Sides, page: Sides] = [[PRELOAD_SIDE], [PAGE_SIDE]];
const BOTH: Sides = [PRELOAD_SIDE, PAGE_SIDE];
const NEITHER: Sides = [];

const MEGABYTE = 1024 * 1024;
/** More is kept while a page is frozen or in a sync call, since it then has no other way to get it. */
const KEPT_BYTES = { idle: 4 * MEGABYTE, blocked: 64 * MEGABYTE };

/**
 * Electron 33 runs pending microtasks before it reads a packet, unless it is sent from inside one.
 * Results and items are, but the app sends the rest from anywhere.
 */
const isReadAtOnce = ({ type }: Message): boolean => type === RESULT || type === ITEM;

/** Everything that a server sends to one page, numbered in order and charged until it is read. */
export class Downlink {
  syncCallsInProgress = 0;
  readonly #ports: (ServerPort | undefined)[] = [];
  #state: 'open' | 'muted' | 'closed' = 'open';
  #lastNumber = 0;
  /** The latest packets that the page has not confirmed, with no gaps. A blocked page needs them. */
  readonly #kept: { side: Side; packet: Packet; bytes: number }[] = [];
  #keptBytes = 0;
  readonly #fetches = new Fetches(() => this.#takeUnfetched());
  #lastFetched = 0;
  /** By route: the number of the packet with a store's last update. */
  readonly #lastUpdates = new Map<number, number>();
  readonly #receipts: [Receipts, Receipts];
  readonly #outbox: Outbox<Sides>;

  constructor(
    private readonly line: SendLine,
    private readonly account: Account,
  ) {
    this.#receipts = [new Receipts(account), new Receipts(account)];
    this.#outbox = new Outbox((sides, messages) => this.#transmit(sides, messages), line.turn);
  }

  /** Each side has one port for life. */
  attach(side: Side, port: ServerPort): boolean {
    if (this.#ports[side] || this.#state === 'closed') return false;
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
    if (sides.length === 0 || this.#state !== 'open' || this.account.isCutOff) return;
    // It counts from now, though its packet may leave later.
    this.account.charge(weightOfMessage(message.body) * sides.length);
    this.#outbox.post(sides, message);
  }

  /** Sends what is queued, and gives the number of the last packet. */
  flush(): number {
    this.#outbox.flush();
    return this.#lastNumber;
  }

  /** For a reply that goes back the way its call came. One to `invoke` counts as the port's do. */
  packReply(message: Message, unreadBy?: Side): Packet {
    const after = this.flush();
    if (unreadBy !== undefined && this.#state === 'open') {
      this.#chargeUnread(unreadBy, OVERHEAD + weightOfMessage(message.body));
      this.line.release();
    }
    return pack(UNNUMBERED, after, [withOwnBytes(message)]);
  }

  /** The page says that it has taken in the packets up to this number. */
  confirm(number: number): void {
    while (this.#kept[0] && numberOf(this.#kept[0].packet) <= number) this.#dropOldest();
  }

  takeReceipt(side: Side, number: number): void {
    this.#receipts[side].take(number);
  }

  hasUpdateAfter(number: number, route: number): boolean {
    return (this.#lastUpdates.get(route) ?? 0) > number;
  }

  /** Gives up the packets after this number, if all of them are still at hand. */
  handOverAfter(number: number): Fetched['missed'] {
    this.flush();
    this.confirm(number);
    if (!this.#kept[0] || numberOf(this.#kept[0].packet) !== number + 1) return [];
    const missed = this.#kept.map(({ side, packet }) => ({ side, packet }));
    this.confirm(Infinity);
    return missed;
  }

  /** Answers a frozen page once there are packets that it has not fetched. */
  fetch(isFrozen: boolean, answer: (reply?: Fetched) => void): void {
    if (isFrozen && this.#state === 'open') return this.#fetches.wait(answer);
    this.#fetches.end();
    answer();
  }

  /** Sends nothing more, not even what is queued. */
  mute(): void {
    this.#state = 'muted';
    this.flush();
    this.confirm(Infinity);
    this.#fetches.end();
  }

  close(): void {
    this.mute();
    this.#state = 'closed';
    for (const port of this.#ports.splice(0)) port?.close();
    for (const receipts of this.#receipts) receipts.clear();
  }

  #transmit(sides: Sides, messages: Message[]): void {
    let bytes = 0;
    for (const { body } of messages) bytes += weightOfMessage(body);
    this.account.release(bytes * sides.length);
    if (this.#state !== 'open') return;
    bytes += OVERHEAD;
    const isBlocked = this.syncCallsInProgress > 0 || this.#fetches.isFrozen;
    const most = isBlocked ? KEPT_BYTES.blocked : KEPT_BYTES.idle;
    const room = this.account.share(1 / 4, most);
    const willWait = bytes <= room || this.line.isSending;
    const own = willWait || !messages.every(isReadAtOnce) ? messages.map(withOwnBytes) : messages;
    for (const side of sides) {
      const packet = pack(++this.#lastNumber, 0, own);
      this.#chargeUnread(side, bytes);
      this.#keep(side, packet, bytes, room);
      this.line.add(this.#ports[side], packet);
    }
    for (const { type, route } of messages)
      if (type === STATE || type === PATCH) this.#lastUpdates.set(route, this.#lastNumber);
    this.#fetches.wake();
    this.line.release();
  }

  #takeUnfetched(): Fetched['missed'] {
    const last = this.#lastFetched;
    this.#lastFetched = this.#lastNumber;
    if (last === this.#lastNumber) return [];
    return this.#kept
      .filter(({ packet }) => numberOf(packet) > last)
      .map(({ side, packet }) => ({ side, packet }));
  }

  /** The request goes ahead of its packet, so that the receipt is here before the page's next call. */
  #chargeUnread(side: Side, bytes: number): void {
    const request = this.#receipts[side].add(bytes);
    if (request !== undefined) this.line.add(this.#ports[side], request);
  }

  #keep(side: Side, packet: Packet, bytes: number, room: number): void {
    while (this.#kept[0] && this.#keptBytes + bytes > room) this.#dropOldest();
    if (bytes > room) return;
    this.#kept.push({ side, packet, bytes });
    this.#keptBytes += bytes;
    this.account.charge(bytes);
  }

  #dropOldest(): void {
    const { bytes } = this.#kept.shift()!;
    this.#keptBytes -= bytes;
    this.account.release(bytes);
  }
}
