// The one rule for order: packets are numbered as they leave, and taken in by number, whichever
// way they came. A page counts what it sends, and main counts what it sends to that page.
//
// A reply that goes back the way its call came, from `invoke` or `sendSync`, has no number. Its
// `after` names the last packet that must be taken in first. On a packet from the page, `after`
// names the last one that the page has taken in.
import { afterOf, numberOf, type Packet } from './packets.js';

export const UNNUMBERED = 0;

/** Runs tasks by number, one at a time. */
export class Sequence {
  /** The number of the last task that has started. */
  last = 0;
  readonly early = new Map<number, () => void>();
  isRunning = false;

  add(number: number, task: () => void): void {
    if (number === this.last + 1 && !this.isRunning) this.#runFrom(task);
    else this.early.set(number, task);
  }

  runReady(): void {
    if (!this.isRunning) this.#runFrom(this.#takeNext());
  }

  #takeNext(): (() => void) | undefined {
    if (this.early.size === 0) return undefined;
    const task = this.early.get(this.last + 1);
    this.early.delete(this.last + 1);
    return task;
  }

  /** A task that causes another to arrive finishes first. */
  #runFrom(first: (() => void) | undefined): void {
    this.isRunning = true;
    try {
      for (let task = first; task; task = this.#takeNext()) {
        this.last++;
        task();
      }
    } finally {
      this.isRunning = false;
    }
  }
}

/** What the two clients of a page tell each other, since they share both counts. */
export interface Sibling {
  /** Sends what it has queued, and gives the number of the page's last packet. */
  yieldTurn(): number;
  /** Main's packets up to this number have been taken in. */
  advance(number: number): void;
}

/** A client's half. It speaks to its sibling only in a page that uses both. */
export class ClientOrder {
  readonly #incoming = new Sequence();
  #replies: [after: number, take: () => void][] = [];
  #sibling: Sibling | undefined;
  #hasTurn = false;
  #lastSent = 0;

  constructor(private readonly flush: () => void) {}

  readonly asSibling: Sibling = {
    yieldTurn: () => {
      this.flush();
      this.#hasTurn = false;
      return this.#lastSent;
    },
    advance: (number) => {
      if (number > this.#incoming.last) this.#incoming.last = number;
      this.#takeReplies();
      this.#incoming.runReady();
    },
  };

  get lastTaken(): number {
    return this.#incoming.last;
  }

  meet(sibling: Sibling): void {
    this.#sibling = sibling;
    sibling.advance(this.lastTaken);
  }

  /** To be called before anything is queued: what the sibling has queued was called earlier. */
  takeTurn(): void {
    if (!this.#hasTurn && this.#sibling) this.#lastSent = this.#sibling.yieldTurn();
    this.#hasTurn = true;
  }

  /** A send that throws uses no number, so main does not wait for it. */
  sendNext<Result>(send: (number: number, after: number) => Result): Result {
    const number = ++this.#lastSent;
    try {
      return send(number, this.lastTaken);
    } catch (error) {
      if (this.#lastSent === number) this.#lastSent--;
      throw error;
    }
  }

  /** A packet comes twice if a sync reply or a fetch has brought it along. */
  add(packet: Packet, take: () => void): void {
    const number = numberOf(packet);
    if (number <= this.lastTaken) return;
    this.#incoming.add(number, () => {
      take();
      this.#takeReplies();
      this.#sibling?.advance(number);
    });
  }

  addReply(reply: Packet, take: () => void): void {
    this.#replies.push([afterOf(reply), take]);
    if (!this.#incoming.isRunning) this.#takeReplies();
  }

  #takeReplies(): void {
    if (this.#replies.length === 0) return;
    const due = this.#replies.filter(([after]) => after <= this.lastTaken);
    this.#replies = this.#replies.filter(([after]) => after > this.lastTaken);
    for (const [, take] of due) take();
  }
}
