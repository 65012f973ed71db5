// The one rule for order: packets are numbered as they leave, and taken in by number, whichever
// way they came. A page counts what it sends, and main counts what it sends to that page.
//
// A reply that goes back the way its call came, from `invoke` or `sendSync`, has no number. Its
// `after` names the last packet that must be taken in first. On a packet from the page, `after`
// names the last one that the page has taken in.
import { afterOf, numberOf, type Packet } from './packets.js';

export const UNNUMBERED = 0;

/** Runs tasks by number, one at a time. */
class Sequence {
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

/** Only a forged or dropped packet leaves a gap, and that must not stop the page for good. */
export const MAX_GAP_MS = 5000;

/** Main's half: the packets of one page. */
export class ArrivalOrder {
  readonly #sequence = new Sequence();
  #timer: ReturnType<typeof setTimeout> | undefined;
  #waitingFor = 0;

  get isWaiting(): boolean {
    return this.#sequence.early.size > 0;
  }

  isEarly(packet: Packet): boolean {
    return numberOf(packet) > this.#sequence.last + 1;
  }

  /** A packet whose turn has passed is taken at once: late is better than lost. */
  add(packet: Packet, take: () => void): void {
    const sequence = this.#sequence;
    const number = numberOf(packet);
    if (number <= sequence.last || (this.isWaiting && sequence.early.has(number))) return take();
    sequence.add(number, take);
    this.#watchGap();
  }

  /** Takes what has come, and no longer waits for what is missing before it. */
  readonly stopWaiting = (): void => {
    const sequence = this.#sequence;
    const waiting = [...sequence.early].sort(([a], [b]) => a - b);
    sequence.early.clear();
    this.#watchGap();
    for (const [number, take] of waiting) {
      sequence.last = number;
      take();
    }
  };

  #watchGap(): void {
    const missing = this.isWaiting ? this.#sequence.last + 1 : 0;
    if (missing === this.#waitingFor) return;
    this.#waitingFor = missing;
    clearTimeout(this.#timer);
    if (missing) this.#timer = setTimeout(this.stopWaiting, MAX_GAP_MS);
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

  /** A packet comes twice if a sync reply has brought it along. */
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
