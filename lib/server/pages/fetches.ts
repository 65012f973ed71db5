import type { Fetched } from '../../wire/packets.js';

/**
 * A frozen page reads no port, but does hear the reply to an `invoke`. So it keeps one open, which is
 * answered with copies of what its ports were sent. A reply cannot reach the frame's next page.
 */
export class Fetches {
  /** From a page's first fetch until it says that it has thawed. */
  isFrozen = false;
  #answer: ((reply?: Fetched) => void) | undefined;

  /** `takeNew` gives each packet once, so that asking again costs nothing. */
  constructor(private readonly takeNew: () => Fetched['missed']) {}

  wait(answer: (reply?: Fetched) => void): void {
    this.end();
    this.isFrozen = true;
    this.#answer = answer;
    this.wake();
  }

  /** In a microtask, so that what is sent together is fetched together. */
  wake(): void {
    if (!this.#answer) return;
    void Promise.resolve().then(() => {
      const missed = this.#answer ? this.takeNew() : [];
      if (missed.length > 0) this.#reply({ missed });
    });
  }

  end(): void {
    this.isFrozen = false;
    this.#reply();
  }

  #reply(reply?: Fetched): void {
    const answer = this.#answer;
    this.#answer = undefined;
    answer?.(reply);
  }
}
