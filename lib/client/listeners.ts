export const report = (error: unknown): void => (globalThis.reportError ?? console.error)(error);

/** One listener's throw stops no other, and one that has unsubscribed hears nothing more. */
export class Listeners {
  /** Replaced at each change, so that one who is added during an `emit` does not hear that. */
  #all: ((args: unknown[]) => void)[] = [];

  get isEmpty(): boolean {
    return this.#all.length === 0;
  }

  /** Gives the function that unsubscribes. */
  add(listener: (...args: never[]) => unknown): () => void {
    if (typeof listener !== 'function') throw new TypeError('The listener must be a function.');
    let isActive = true;
    const guarded = (args: unknown[]): void => {
      try {
        if (isActive) listener(...(args as never[]));
      } catch (error) {
        report(error);
      }
    };
    this.#all = [...this.#all, guarded];
    return () => {
      isActive = false;
      this.#all = this.#all.filter((each) => each !== guarded);
    };
  }

  emit(args: unknown[]): void {
    for (const listener of this.#all) listener(args);
  }
}
