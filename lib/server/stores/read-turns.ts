// A read is a few bytes, and can make main copy, check or send a whole state. So the reads of a page
// that asks faster than its account allows wait, and those that have piled up are answered by one.
import type { Message } from '../../wire/messages.js';
import type { Exchange } from '../calls/exchange.js';
import type { Route } from '../modules/services.js';
import type { Account } from '../pages/account.js';

/** What a first read costs is known only when it has finished. */
const MAX_AT_ONCE = 8;

export interface Read {
  exchange: Exchange;
  /** Notes that it is asked for, and gives the bytes that main would handle again. */
  noteRepeat(): number;
  start(): void;
}

/** The reads of one store by one side of a page. */
export class ReadTurns {
  #running = 0;
  readonly #waiting = new Set<Read>();
  /** The turn that is paid for, and has yet to come. */
  #due: { timer: ReturnType<typeof setTimeout>; bytes: number } | undefined;

  constructor(
    private readonly account: Account,
    private readonly route: Route,
  ) {}

  add(read: Read): void {
    this.#waiting.add(read);
    read.exchange.onAbort = () => this.#drop(read);
    this.#next();
  }

  #drop(read: Read): void {
    read.exchange.release();
    this.#waiting.delete(read);
    if (this.#waiting.size > 0 || !this.#due) return;
    clearTimeout(this.#due.timer);
    this.account.chargeRepeat(this.route, -this.#due.bytes);
    this.#due = undefined;
  }

  #next(): void {
    const [first] = this.#waiting;
    if (!first || this.#due || this.#running >= MAX_AT_ONCE) return;
    const bytes = first.noteRepeat();
    const delay = bytes > 0 ? this.account.repeatDelayMs(this.route) : 0;
    if (bytes > 0) this.account.chargeRepeat(this.route, bytes);
    if (delay === 0) this.#start();
    else this.#due = { timer: setTimeout(() => this.#start(), delay), bytes };
  }

  /** It starts after the last of them came, so its state is new enough for all. */
  #start(): void {
    for (const read of this.#waiting) if (!read.exchange.mayContinue()) this.#drop(read);
    const [first, ...others] = this.#waiting;
    if (!first) return;
    const { exchange } = first;
    this.#waiting.clear();
    this.#due = undefined;
    this.#running++;
    exchange.onAbort = undefined;
    exchange.onEnd = (reply) => {
      this.#running--;
      this.#share(others, reply);
    };
    first.start();
  }

  /** With no reply the first was cancelled, and the others wait again. */
  #share(others: Read[], reply: Message | undefined): void {
    if (reply) for (const { exchange } of others) exchange.answerLike(reply);
    else for (const read of others) this.#waiting.add(read);
    // Not at once: a page that cancels each in turn would have all of them started.
    if (this.#waiting.size > 0) void Promise.resolve().then(() => this.#next());
  }
}
