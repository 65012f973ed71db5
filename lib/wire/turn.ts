/** A stream's generator takes a few microtasks for each item, so a turn ends after this many idle ones. */
const QUIET_MICROTASKS = 12;

/** Tells when the code that is sending messages has run out. It needs no timer, which apps fake. */
export class Turn {
  readonly #endings: (() => void)[] = [];
  #quietFor = 0;
  #isWatching = false;
  #holds = 0;

  atEnd(task: () => void): void {
    this.#endings.push(task);
    if (!this.#isWatching) void this.#watch();
  }

  prolong(): void {
    this.#quietFor = 0;
  }

  /** For work that runs pending microtasks, which would otherwise look like the turn's end. */
  holdDuring(work: () => void): void {
    this.#holds++;
    try {
      work();
    } finally {
      this.#holds--;
      if (this.#endings.length > 0 && !this.#isWatching) void this.#watch();
    }
  }

  async #watch(): Promise<void> {
    this.#isWatching = true;
    for (this.#quietFor = 0; this.#quietFor < QUIET_MICROTASKS; this.#quietFor++) await undefined;
    this.#isWatching = false;
    if (this.#holds === 0) for (const task of this.#endings.splice(0)) task();
  }
}
