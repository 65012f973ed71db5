import type { Packed } from '../wire/codec.js';
import { PAGE_SIDE, type Packet, type Push, type Side } from '../wire/messages.js';
import { Outbox } from '../wire/outbox.js';
import type { Frame } from './host.js';
import type { Sender } from './sender.js';

const MAX_HISTORY_WEIGHT = 4 * 1024 * 1024;
const MIN_TEXT_WEIGHT = 4096;
const PLAIN_WEIGHT = 256 * 1024;

const weightOf = ([, , , packet]: Push): number =>
  typeof packet === 'string' ? Math.max(packet.length, MIN_TEXT_WEIGHT) : PLAIN_WEIGHT;

/** Everything that main sends to one page, numbered in order. */
export class Pusher {
  /** Set for a page with [Sync] methods, which cannot hear pushes while it waits for one. */
  keepsHistory = false;
  syncCallsInProgress = 0;
  private sequence = 0;
  private side: Side = PAGE_SIDE;
  /** The latest pushes, with no gaps. */
  private history: Push[] = [];
  private historyWeight = 0;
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
    if (packed instanceof Set && (this.sender.mustCapture || this.syncCallsInProgress > 0)) {
      try {
        packed = structuredClone(packed);
      } catch {
        return false;
      }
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
    const first = this.history.findIndex(([, sequence]) => sequence - 1 === seen);
    const unseen = first < 0 ? [] : this.history.slice(first);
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
    if (!this.keepsHistory) return;
    // Copying every large value, in case a sync call follows, would cost too much.
    if (typeof packet !== 'string' && this.syncCallsInProgress === 0) return this.forget();
    this.history.push(push);
    this.historyWeight += weightOf(push);
    while (this.historyWeight > MAX_HISTORY_WEIGHT)
      this.historyWeight -= weightOf(this.history.shift()!);
  }

  private forget(): void {
    this.history = [];
    this.historyWeight = 0;
  }
}
