import { copyOf } from '../../values/capture.js';
import { reuse } from '../../values/state/diff.js';
import { report } from '../listeners.js';
import { seal } from './seal.js';
import { uncover } from './uncover.js';

export interface Change {
  apply(state: unknown): unknown;
  isTaken?: boolean;
}

function afterTaken({ apply }: Change, state: unknown, main: unknown): unknown {
  const applyIfItFits = (to: unknown): unknown => {
    try {
      const next = apply(to);
      return next === undefined ? to : next;
    } catch {
      // What it changed may be gone by now, which is no mistake of the app's.
      return to;
    }
  };
  return uncover([state, applyIfItFits(state), applyIfItFits(main), main]);
}

/** The optimistic changes of one store, oldest first. */
export class PendingChanges {
  #changes: Change[] = [];

  get isEmpty(): boolean {
    return this.#changes.length === 0;
  }

  add(change: Change): void {
    this.#changes.push(change);
  }

  /**
   * Once main has taken a change, what it overwrote stays overwritten, by main's own value. Otherwise
   * an earlier change that is still pending would come to the top again, and typed text would step back.
   */
  settle(change: Change, wasTaken: boolean): void {
    change.isTaken = wasTaken;
    const rest = this.#changes.filter((each) => each !== change || wasTaken);
    const firstPending = rest.findIndex(({ isTaken }) => !isTaken);
    this.#changes = firstPending < 0 ? [] : rest.slice(firstPending);
  }

  /** A change that fails is reported and dropped. */
  over(mainState: unknown): unknown {
    let state = mainState;
    for (const change of this.#changes) {
      try {
        const next = change.isTaken ? afterTaken(change, state, mainState) : change.apply(state);
        if (next === undefined && state !== undefined)
          throw new TypeError('An optimistic change must return the next state.');
        state = seal(reuse(state, next, { adopt: copyOf }));
      } catch (error) {
        this.#changes = this.#changes.filter((each) => each !== change);
        report(error);
      }
    }
    return state;
  }
}
