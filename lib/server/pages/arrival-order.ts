import { Sequence, UNNUMBERED } from '../../wire/order.js';
import type { Account } from './account.js';
import { OVERHEAD } from './weight.js';

/** Only a forged or dropped packet leaves a gap, and that must not stop the page for good. */
const MAX_WAIT_MS = 5000;
const MAX_EARLY_BYTES = 256 * 1024 * 1024;
/** A timer that is overdue after long work runs before the messages that came meanwhile. */
const CATCH_UP_MS = 100;

/** Like `setTimeout`, but what has arrived by then is read first. Gives the function that cancels. */
export function afterReading(ms: number, task: () => void): () => void {
  let timer = setTimeout(() => (timer = setTimeout(task, CATCH_UP_MS)), ms - CATCH_UP_MS);
  return () => clearTimeout(timer);
}

/** Takes one page's packets by number, whichever way they came. wire/order.ts has the rule. */
export class ArrivalOrder {
  readonly #sequence = new Sequence();
  #earlyBytes = 0;
  #gaveUpAt = UNNUMBERED;

  constructor(private readonly account: Account) {}

  isEarly(number: number): boolean {
    return number > this.#sequence.last + 1;
  }

  /** A number that was given up on may still come: late is better than lost. */
  isRepeated(number: number): boolean {
    const { last, early } = this.#sequence;
    return number <= last ? number > this.#gaveUpAt : early.size > 0 && early.has(number);
  }

  add(number: number, take: () => void): void {
    if (number <= this.#sequence.last) take();
    else this.#sequence.add(number, take);
  }

  addEarly(number: number, bytes: number, take: () => void): void {
    const stopTimer = afterReading(MAX_WAIT_MS, this.stopWaiting);
    this.account.charge(bytes);
    this.#earlyBytes += bytes;
    this.#sequence.add(number, () => {
      stopTimer();
      this.account.release(bytes);
      this.#earlyBytes -= bytes;
      take();
    });
    if (this.#earlyBytes > MAX_EARLY_BYTES) this.stopWaiting();
  }

  /** For a run of packets that will not come. */
  skip(first: number, last: number): void {
    const sequence = this.#sequence;
    if (first <= sequence.last || this.isRepeated(first)) return;
    const pass = (): void => void (sequence.last = Math.max(sequence.last, last));
    if (this.isEarly(first)) this.addEarly(first, OVERHEAD, pass);
    else this.add(first, pass);
  }

  /** Takes what has come, and no longer waits for what is missing before it. */
  readonly stopWaiting = (): void => {
    const sequence = this.#sequence;
    const waiting = [...sequence.early].sort(([a], [b]) => a - b);
    sequence.early.clear();
    for (const [number, take] of waiting) {
      sequence.last = this.#gaveUpAt = number;
      take();
    }
  };
}
