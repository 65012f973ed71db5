import { isPlainObject, type Fields } from '../wire/objects.js';
import { matchItems, NOT_FOUND } from './match-items.js';
import { applyPatch, CHANGE, END, FIELDS, ITEMS, KEEP, ORDER, REMOVE, REPLACE } from './patch.js';
import { isSame, type Tangled } from './same.js';

/** Each method adds to the patch, and says whether anything differs. If not, it adds nothing. */
class Differ {
  readonly patch: unknown[] = [];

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
    const differs = this.values(before, after);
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
      for (const key of oldKeys) if (!Object.hasOwn(after, key)) patch.push(REMOVE, key);
      // The order that the steps so far would give, with keys that are indexes in front.
      const patched = Object.keys({ ...before, ...after }).filter((key) =>
        Object.hasOwn(after, key),
      );
      if (!isSame(patched, keys)) patch.push(ORDER, keys);
    }
    const differs = patch.length > start;
    if (differs) patch.push(END);
    else patch.pop();
    return differs;
  }

  #items(before: unknown[], after: unknown[]): boolean {
    const sources = matchItems(before, after, this.tangled);
    if (before.length === after.length && sources.every((from, to) => from === to)) return false;
    const isTaken = new Uint8Array(before.length);
    for (const from of sources) if (from !== NOT_FOUND) isTaken[from] = 1;
    const { patch } = this;
    patch.push(ITEMS);
    let next = 0;
    for (let to = 0; to < after.length;) {
      const from = sources[to]!;
      if (from !== NOT_FOUND) {
        let count = 1;
        while (sources[to + count] === from + count) count++;
        patch.push(KEEP, from, count);
        next = from + count;
        to += count;
      } else if (isTaken[next] === 0) {
        // The old item that stood here is gone, so this is most likely its changed form.
        if (!this.#change(next, before[next], after[to])) patch.push(KEEP, next, 1);
        isTaken[next++] = 1;
        to++;
      } else {
        patch.push(REPLACE, after[to++]);
      }
    }
    patch.push(END);
    return true;
  }
}

export function diff(before: unknown, after: unknown, tangled?: Tangled): unknown[] {
  const differ = new Differ(tangled);
  differ.values(before, after);
  return differ.patch;
}

/**
 * Gives what equals `after`, made of the parts of `before` wherever those are the same. The other
 * parts pass through `adopt`.
 */
export function reuse(before: unknown, after: unknown, adopt = (part: unknown) => part): unknown {
  return applyPatch(before, diff(before, after).map(adopt));
}
