import { copyOf } from '../values/capture.js';
import { reuse } from '../values/diff.js';
import { isSame } from '../values/same.js';
import { report } from './listeners.js';
import { seal } from './seal.js';

export interface Change {
  apply(state: unknown): unknown;
  isConfirmed?: boolean;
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
   * A change that main's state already shows stays while an earlier one is pending. Otherwise that
   * earlier one would come to the top again, and typed text would step back.
   */
  settle(change: Change, wasAccepted: boolean, mainState: unknown): void {
    try {
      change.isConfirmed = wasAccepted && isSame(change.apply(mainState), mainState);
    } catch {
      // It does not apply to that state, so that state does not show it.
    }
    const rest = this.#changes.filter((each) => each !== change || each.isConfirmed);
    const firstPending = rest.findIndex(({ isConfirmed }) => !isConfirmed);
    this.#changes = firstPending < 0 ? [] : rest.slice(firstPending);
  }

  /** A change that throws is reported and dropped. */
  over(mainState: unknown): unknown {
    let state = mainState;
    for (const change of this.#changes) {
      try {
        state = seal(reuse(state, change.apply(state), copyOf));
      } catch (error) {
        this.#changes = this.#changes.filter((each) => each !== change);
        report(error);
      }
    }
    return state;
  }
}
