type Listener = (...args: never[]) => unknown;

/** The part of Node's `EventEmitter` that this needs. */
export interface Emitter {
  listeners(event: string): unknown[];
  prependListener(event: string, listener: (...args: unknown[]) => void): unknown;
}

/** After the code that is running, which may go on removing, and before the next message. */
export const afterCleanUp = (task: () => void): void => void Promise.resolve().then(task);

/**
 * Listens ahead of the app, on an emitter that is the app's too. Its `removeAllListeners()` is meant
 * for its own listeners, so these come back.
 */
export function keepListening(emitter: Emitter, byEvent: Record<string, Listener>): void {
  const own: Record<string, Listener> = {
    ...byEvent,
    // Last, so that a loop over `eventNames()` removes another of them first.
    removeListener(event: string, listener: Listener) {
      if (own[event] === listener) afterCleanUp(addMissing);
    },
  };
  function addMissing(): void {
    for (const [event, listener] of Object.entries(own))
      if (!emitter.listeners(event).includes(listener))
        emitter.prependListener(event, listener as () => void);
  }
  addMissing();
}
