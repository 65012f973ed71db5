// Finds the items of a list in its next state, wherever they have moved, in linear time.
import { isObject, isPlainObject } from '../wire/objects.js';
import { isSame, type Tangled } from './same.js';

export const NOT_FOUND = -1;
/** Enough to tell rows apart, and it ends the walk of a cycle. */
const MAX_HASHED_VALUES = 1000;

function hashOf(item: unknown): number {
  const parts = [item];
  let hash = 0;
  for (let at = 0; at < parts.length; at++) {
    const part = parts[at];
    if (Array.isArray(part) || isPlainObject(part)) {
      for (const inner of Object.values(part))
        if (parts.length < MAX_HASHED_VALUES) parts.push(inner);
      continue;
    }
    const text = ArrayBuffer.isView(part)
      ? `${new Uint8Array(part.buffer).subarray(0, MAX_HASHED_VALUES)}`
      : `${isObject(part) ? part.valueOf() : part}`;
    for (let unit = 0; unit < text.length; unit++)
      hash = Math.imul(hash ^ text.charCodeAt(unit), 0x01000193);
    hash = (hash << 5) ^ (hash >>> 27) ^ 1;
  }
  return hash;
}

/** Gives, for each item of `after`, the index of an equal item of `before`, each at most once. */
export function matchItems(before: unknown[], after: unknown[], tangled?: Tangled): Int32Array {
  const sources = new Int32Array(after.length).fill(NOT_FOUND);
  // The caller has found that these differ.
  if (before.length <= 1 && after.length <= 1) return sources;
  let gone = [...before.keys()];
  let added = [...after.keys()];
  // Identity first: after an edit, that finds nearly all without reading them.
  for (const keyOf of [(item: unknown) => item, hashOf]) {
    if (gone.length === 0 || added.length === 0) break;
    const byKey = new Map<unknown, number[]>();
    for (const from of gone.reverse()) {
      const key = keyOf(before[from]);
      const equals = byKey.get(key);
      if (equals) equals.push(from);
      else byKey.set(key, [from]);
    }
    for (const to of added) {
      const equals = byKey.get(keyOf(after[to]));
      if (equals?.length && isSame(before[equals.at(-1)!], after[to], tangled))
        sources[to] = equals.pop()!;
    }
    gone = [...byKey.values()].flat().sort((a, b) => a - b);
    added = added.filter((to) => sources[to] === NOT_FOUND);
  }
  return sources;
}
