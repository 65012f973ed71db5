import { estimateBytes } from '../validate/limits.js';
import type { Packed } from '../wire/codec.js';
import { PAGE_SIDE, type Packet, type Push, type Side } from '../wire/messages.js';
import { isTooDeepToClone } from '../wire/objects.js';
import { Outbox } from '../wire/outbox.js';
import type { Frame } from './host.js';
import type { Sender } from './sender.js';

const MEGABYTE = 1024 * 1024;
/** More is kept during a sync call, since its own pushes must come before its reply. */
const HISTORY_BYTES = { idle: 4 * MEGABYTE, inSyncCall: 64 * MEGABYTE };
/** Copying a larger value, in case a sync call follows, would cost too much. */
const MAX_IDLE_COPY_BYTES = MEGABYTE;
const MIN_PUSH_BYTES = 1024;

/** Everything that main sends to one page, numbered in order. */
export class Pusher {
  /** Set for a page with [Sync] methods, which cannot hear pushes while it waits for one. */
  keepsHistory = false;
  syncCallsInProgress = 0;
  private sequence = 0;
  private side: Side = PAGE_SIDE;
  /** The latest pushes, with no gaps. */
  private history: [push: Push, bytes: number][] = [];
  private historyBytes = 0;
  private readonly outbox = new Outbox(
    (packet) => this.transmit(packet),
    (task) => this.sender.atEndOfTurn(task),
  );

  constructor(
    private frame: Frame | undefined,
    private readonly token: string,
    private readonly sender: Sender,
  ) {}

  /** Gives false for a message that cannot be cloned. */
  post(side: Side, packed: Packed): boolean {
    try {
      if (packed instanceof Set && isTooDeepToClone(packed)) return false;
      if (packed instanceof Set && this.sender.mustCapture) packed = structuredClone(packed);
    } catch {
      return false;
    }
    if (side !== this.side) this.outbox.flush();
    this.side = side;
    this.outbox.post(packed);
    return this.sender.send();
  }

  /** Sends what is queued, and gives the number of the last push. */
  flush(): number {
    this.outbox.flush();
    this.sender.send();
    return this.sequence;
  }

  /** If so, a reply that takes another way than the pushes can overtake none of them. */
  isCaughtUp(seen: unknown): boolean {
    return seen === this.sequence && this.outbox.isEmpty;
  }

  /** The pushes after `seen`, if all of them are still at hand. */
  takeUnseen(seen: unknown): Push[] {
    const first = this.history.findIndex(([[, sequence]]) => sequence - 1 === seen);
    const unseen = first < 0 ? [] : this.history.slice(first).map(([push]) => push);
    this.forget();
    return unseen;
  }

  close(): void {
    this.frame = undefined;
    this.forget();
  }

  private transmit(packet: Packet): void {
    if (!this.frame) return;
    const push: Push = [this.token, ++this.sequence, this.side, packet];
    this.sender.enqueue(this.frame, push);
    if (this.keepsHistory) this.remember(push);
  }

  private remember(push: Push): void {
    const [packet, isInSyncCall] = [push[3], this.syncCallsInProgress > 0];
    const room = isInSyncCall ? HISTORY_BYTES.inSyncCall : HISTORY_BYTES.idle;
    const isText = typeof packet === 'string';
    const bytes = Math.max(MIN_PUSH_BYTES, isText ? packet.length : estimateBytes(packet, room));
    if (!isText && !isInSyncCall && bytes > MAX_IDLE_COPY_BYTES) return this.forget();
    try {
      this.history.push([isText ? push : structuredClone(push), bytes]);
    } catch {
      // It cannot be sent either, and the sender reports that.
      return this.forget();
    }
    this.historyBytes += bytes;
    while (this.historyBytes > room) this.historyBytes -= this.history.shift()![1];
  }

  private forget(): void {
    this.history = [];
    this.historyBytes = 0;
  }
}
