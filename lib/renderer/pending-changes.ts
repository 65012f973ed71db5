import { copyOf } from '../values/capture.js';
import { reuse } from '../values/diff.js';
import { isSame } from '../values/same.js';
import { isPlainObject, type Fields } from '../wire/objects.js';
import { report } from './listeners.js';
import { seal } from './seal.js';

export interface Change {
  apply(state: unknown, mainState: unknown): unknown;
  /** What it was last applied to. */
  input?: unknown;
  isSettled?: boolean;
}

/** What a change made of the state under it, and what it makes of main's state alone. */
interface Effect {
  before: unknown;
  after: unknown;
  alone: unknown;
}

/** Shows main's value wherever the change wrote one that owes nothing to the changes under it. */
function uncover(state: unknown, main: unknown, { before, after, alone }: Effect): unknown {
  if (isSame(before, after)) return state;
  const all: unknown[] = [state, main, before, after, alone];
  const inner = (part: unknown, key: string | number): unknown =>
    uncover(part, (main as Fields)[key], {
      before: (before as Fields)[key],
      after: (after as Fields)[key],
      alone: (alone as Fields)[key],
    });
  if (all.every(isPlainObject)) {
    const fields = Object.entries(state as Fields).map(([key, part]) => [key, inner(part, key)]);
    return Object.fromEntries(fields);
  }
  if (
    Array.isArray(state) &&
    all.every((each) => Array.isArray(each) && each.length === state.length)
  )
    return state.map(inner);
  return isSame(after, alone) ? main : state;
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
  settle(change: Change, wasTaken: boolean, mainState: unknown): void {
    const { apply, input: before } = change;
    try {
      if (wasTaken && change !== this.#changes[0]) {
        const effect = { before, after: apply(before, before), alone: apply(mainState, mainState) };
        change.apply = (state, main) => uncover(state, main, effect);
        change.isSettled = true;
      }
    } catch {
      // It does not apply to main's state, so it has overwritten nothing there.
    }
    const rest = this.#changes.filter((each) => each !== change || each.isSettled);
    const firstPending = rest.findIndex(({ isSettled }) => !isSettled);
    this.#changes = firstPending < 0 ? [] : rest.slice(firstPending);
  }

  /** A change that fails is reported and dropped. */
  over(mainState: unknown): unknown {
    let state = mainState;
    for (const change of this.#changes) {
      try {
        change.input = state;
        const next = change.apply(state, mainState);
        if (next === undefined && state !== undefined)
          throw new TypeError('An optimistic change must return the next state.');
        state = seal(reuse(state, next, copyOf));
      } catch (error) {
        this.#changes = this.#changes.filter((each) => each !== change);
        report(error);
      }
    }
    return state;
  }
}
