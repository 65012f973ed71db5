import { isPlainObject, type Fields } from '../../wire/objects.js';
import { Budget, NO_LIMITS, TooLarge } from '../budget.js';
import { matchItems, NOT_FOUND } from './match-items.js';
import { patchKeepingMoved } from './moved-parts.js';
import { CHANGE, END, FIELDS, ITEMS, KEEP, ORDER, REMOVE, REPLACE } from './patch.js';
import { isSame, type Tangled } from './same.js';

/** Each method adds to the patch, and says whether anything differs. If not, it adds nothing. */
class Differ {
  readonly patch: unknown[] = [];
  readonly #budget = new Budget(NO_LIMITS);

  constructor(private readonly tangled: Tangled | undefined) {}

  values(before: unknown, after: unknown): boolean {
    if (Object.is(before, after)) return false;
    if (!this.tangled?.has(before as object) && !this.tangled?.has(after as object)) {
      if (Array.isArray(before) && Array.isArray(after)) return this.#items(before, after);
      if (isPlainObject(before) && isPlainObject(after)) return this.#fields(before, after);
      if (isSame(before, after, this.tangled)) return false;
    }
    this.patch.push(REPLACE, after);
    return true;
  }

  #change(place: string | number, before: unknown, after: unknown): boolean {
    const start = this.patch.length;
    this.patch.push(CHANGE, place);
    this.#budget.enter();
    const differs = this.values(before, after);
    this.#budget.leave();
    if (!differs) this.patch.length = start;
    return differs;
  }

  #fields(before: Fields, after: Fields): boolean {
    const { patch } = this;
    const start = patch.push(FIELDS);
    const keys = Object.keys(after);
    const oldKeys = Object.keys(before);
    const hasSameKeys = isSame(oldKeys, keys);
    for (const key of keys) {
      if (hasSameKeys || Object.hasOwn(before, key)) this.#change(key, before[key], after[key]);
      else patch.push(CHANGE, key, REPLACE, after[key]);
    }
    if (!hasSameKeys) {
      const gone = oldKeys.filter((key) => !Object.hasOwn(after, key));
      // The order that the steps so far would give, with keys that are indexes in front.
      const patched = Object.keys({ ...before, ...after }).filter((key) =>
        Object.hasOwn(after, key),
      );
      if (gone.length > keys.length || !isSame(patched, keys)) patch.push(ORDER, keys);
      else for (const key of gone) patch.push(REMOVE, key);
    }
    const differs = patch.length > start;
    if (differs) patch.push(END);
    else patch.pop();
    return differs;
  }

  #items(before: unknown[], after: unknown[]): boolean {
    const { patch, tangled } = this;
    const shorter = Math.min(before.length, after.length);
    let head = 0;
    while (head < shorter && isSame(before[head], after[head], tangled)) head++;
    if (head === before.length && head === after.length) return false;
    let oldEnd = before.length;
    let newEnd = after.length;
    while (
      oldEnd > head &&
      newEnd > head &&
      isSame(before[oldEnd - 1], after[newEnd - 1], tangled)
    ) {
      oldEnd--;
      newEnd--;
    }
    patch.push(ITEMS, KEEP, 0, head);
    this.#middle(before.slice(head, oldEnd), after.slice(head, newEnd), head);
    patch.push(KEEP, oldEnd, before.length - oldEnd, END);
    return true;
  }

  /** For the items between those that two lists start and end with alike. */
  #middle(before: unknown[], after: unknown[], offset: number): void {
    const { patch } = this;
    // Lone items were compared already, and to do so again at each level would cost by the square.
    const sources =
      before.length <= 1 && after.length <= 1
        ? new Int32Array(after.length).fill(NOT_FOUND)
        : matchItems(before, after, this.tangled);
    const isTaken = new Uint8Array(before.length);
    for (const from of sources) if (from !== NOT_FOUND) isTaken[from] = 1;
    let next = 0;
    for (let to = 0; to < after.length;) {
      const from = sources[to]!;
      if (from !== NOT_FOUND) {
        let count = 1;
        while (sources[to + count] === from + count) count++;
        patch.push(KEEP, offset + from, count);
        next = from + count;
        to += count;
      } else if (isTaken[next] === 0) {
        // The old item that stood here is gone, so this is most likely its changed form.
        if (!this.#change(offset + next, before[next], after[to]))
          patch.push(KEEP, offset + next, 1);
        isTaken[next++] = 1;
        to++;
      } else {
        patch.push(REPLACE, after[to++]);
      }
    }
  }
}

export function diff(before: unknown, after: unknown, tangled?: Tangled): unknown[] {
  const differ = new Differ(tangled);
  try {
    differ.values(before, after);
  } catch (error) {
    // Only a cycle goes on for so long.
    if (error instanceof TooLarge) return [REPLACE, after];
    throw error;
  }
  return differ.patch;
}

interface ReuseOptions {
  /** Each part that is new passes through this. */
  adopt?: (part: unknown) => unknown;
  /** Set where neither state can hold a cycle or a shared part, which saves looking for one. */
  areTrees?: boolean;
}

/** Gives what equals `after`, made of the parts of `before` wherever those are the same. */
export function reuse(
  before: unknown,
  after: unknown,
  { adopt = (part) => part, areTrees = false }: ReuseOptions = {},
): unknown {
  return patchKeepingMoved(before, diff(before, after).map(adopt), areTrees);
}
