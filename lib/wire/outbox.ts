import { withOwnBytes, type Message } from './messages.js';
import { MAX_PACKET_MESSAGES } from './packets.js';
import type { Turn } from './turn.js';

/** Few enough to cost a burst little, and more than code sends before it starts on long work. */
export const SENT_AT_ONCE = 16;
const MAX_BATCH_BYTES = 256 * 1024;
/** A long synchronous loop that reports its progress should not be heard only at its end. */
const MAX_WAIT_MS = 8;

/** Sends the first messages of a turn at once, and those after them together, in order. */
export class Outbox<Way> {
  #batch: Message[] = [];
  #batchBytes = 0;
  #batchWay!: Way;
  #postedInTurn = 0;
  #sentAt = 0;
  #mayBatch = true;

  constructor(
    private readonly transmit: (way: Way, messages: Message[]) => void,
    private readonly turn: Turn,
  ) {}

  /** Only messages in a row that go the same way share a packet. */
  post(way: Way, message: Message): void {
    if (this.#postedInTurn >= SENT_AT_ONCE && this.#mayBatch) return this.#queue(way, message);
    const isFirst = this.#postedInTurn++ === 0;
    try {
      this.transmit(way, [message]);
    } finally {
      if (isFirst) this.turn.atEnd(this.#endTurn);
      if (this.#postedInTurn === SENT_AT_ONCE) this.#sentAt = Date.now();
      this.turn.prolong();
    }
  }

  flush(): void {
    this.#takeBatch()?.();
  }

  /** For a sender whose turn may never end: a removed iframe runs no more microtasks. */
  stopBatching(): void {
    this.#mayBatch = false;
    this.flush();
  }

  /** Empties the batch, and gives the function that sends it. */
  #takeBatch(): (() => void) | undefined {
    const batch = this.#batch;
    if (batch.length === 0) return undefined;
    const way = this.#batchWay;
    this.#batch = [];
    this.#batchBytes = 0;
    return () => {
      this.transmit(way, batch);
      this.#sentAt = Date.now();
    };
  }

  #queue(way: Way, message: Message): void {
    const earlier = way === this.#batchWay ? undefined : this.#takeBatch();
    this.#batchWay = way;
    this.#batch.push(withOwnBytes(message));
    this.#batchBytes += message.body.bytes;
    this.turn.prolong();
    // Only now, since sending can run microtasks, whose messages belong after this one.
    earlier?.();
    if (this.#isDue()) this.flush();
  }

  #isDue(): boolean {
    return (
      this.#batch.length === MAX_PACKET_MESSAGES ||
      this.#batchBytes > MAX_BATCH_BYTES ||
      Date.now() - this.#sentAt > MAX_WAIT_MS
    );
  }

  readonly #endTurn = (): void => {
    this.#postedInTurn = 0;
    this.flush();
  };
}
