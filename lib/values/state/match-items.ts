// Finds the items of a list in its next state, wherever they have moved, in linear time.
import { isObject, isPlainObject } from '../../wire/objects.js';
import { mapKeys } from './map-keys.js';
import { isSame, type Tangled } from './same.js';

export const NOT_FOUND = -1;
/** Enough to tell rows apart, and it ends the walk of a cycle. */
const MAX_HASHED_VALUES = 1000;
/** Each reads the whole list, so beyond these, hashing is cheaper. */
const MAX_SEARCHES = 2;

const mix = (hash: number, word: number): number =>
  Math.imul(hash ^ word, 0x01000193) ^ (hash >>> 15);

function mixText(hash: number, text: string): number {
  for (let unit = 0; unit < text.length; unit++) hash = mix(hash, text.charCodeAt(unit));
  return mix(hash, text.length);
}

/** A long bigint takes seconds to print in decimal. */
const textOf = (value: unknown): string =>
  typeof value === 'bigint' ? value.toString(16) : String(value);

function hashOf(item: unknown): number {
  let hash = 0;
  let left = MAX_HASHED_VALUES;
  const add = (part: unknown): void => {
    if (left-- <= 0) return;
    if (Number.isInteger(part)) hash = mix(hash, part as number);
    else if (!isObject(part)) hash = mixText(hash, textOf(part));
    else if (isPlainObject(part)) {
      for (const key in part) {
        hash = mixText(hash, key);
        add(part[key]);
      }
    } else if (Symbol.iterator in part) {
      for (const inner of part as Iterable<unknown>) {
        if (left <= 0) break;
        add(inner);
      }
      hash = mix(hash, left);
    } else hash = mixText(hash, textOf(part.valueOf()));
  };
  add(item);
  // A Map finds small integers fastest.
  return hash >> 2;
}

/** Most changes leave a few long runs of items. This finds those with no hashing. */
function matchRuns(before: unknown[], after: unknown[], tangled?: Tangled): Int32Array {
  const sources = new Int32Array(after.length).fill(NOT_FOUND);
  const isTaken = new Uint8Array(before.length);
  const fits = (from: number, to: number): boolean =>
    isTaken[from] === 0 && isSame(before[from], after[to], tangled);
  let searches = 0;
  for (let to = 0, from = 0; to < after.length; to++, from++) {
    if (!fits(from, to)) {
      if (++searches > MAX_SEARCHES) continue;
      const found = before.findIndex((_, at) => fits(at, to));
      if (found === NOT_FOUND) continue;
      from = found;
    }
    sources[to] = from;
    isTaken[from] = 1;
  }
  return sources;
}

/** Gives, for each item of `after`, the index of an equal item of `before`, each at most once. */
export function matchItems(before: unknown[], after: unknown[], tangled?: Tangled): Int32Array {
  const sources = matchRuns(before, after, tangled);
  const isTaken = new Uint8Array(before.length);
  let added: number[] = [];
  sources.forEach((from, to) => (from === NOT_FOUND ? added.push(to) : (isTaken[from] = 1)));
  let gone = before.map((_, from) => from).filter((from) => !isTaken[from]);
  // Identity first: after an edit, that finds nearly all without reading them.
  for (const keyOf of [mapKeys(), hashOf]) {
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
