import { EventEmitter } from 'eventemitter3';

export const report = (error: unknown): void => (globalThis.reportError ?? console.error)(error);

/** One listener's throw stops no other, and one that has unsubscribed hears nothing more. */
export class Listeners {
  readonly #emitter = new EventEmitter<{ heard: [unknown[]] }>();

  get isEmpty(): boolean {
    return this.#emitter.listenerCount('heard') === 0;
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
    this.#emitter.on('heard', guarded);
    return () => {
      isActive = false;
      this.#emitter.off('heard', guarded);
    };
  }

  emit(args: unknown[]): void {
    this.#emitter.emit('heard', args);
  }
}
