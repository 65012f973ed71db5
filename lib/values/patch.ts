// The way from one state of a store to the next, as a flat run of leaves, so that a change deep in
// a state is no deeper on the wire. An empty patch is no change.
//
//   REPLACE value
//   FIELDS (CHANGE key patch | REMOVE key | ORDER keys)* END
//   ITEMS  (KEEP from count | CHANGE from patch | REPLACE value)* END
//
// ORDER also drops the keys that it does not list.
import { put, type Fields } from '../wire/objects.js';

export const REPLACE = 0;
export const FIELDS = 1;
export const ITEMS = 2;
export const KEEP = 3;
export const CHANGE = 4;
export const REMOVE = 5;
export const ORDER = 6;
export const END = 7;

type Next = <Leaf>() => Leaf;

function patchFields(before: Fields, next: Next): Fields {
  let fields = { ...before };
  for (let step = next(); step !== END; step = next()) {
    if (step === ORDER) {
      fields = Object.fromEntries(next<string[]>().map((key) => [key, fields[key]]));
      continue;
    }
    const key = next<string>();
    if (step === REMOVE) delete fields[key];
    else put(fields, key, patchValue(fields[key], next));
  }
  return fields;
}

function patchItems(before: unknown[], next: Next): unknown[] {
  const items: unknown[] = [];
  for (let step = next(); step !== END; step = next()) {
    if (step === REPLACE) items.push(next());
    else if (step === CHANGE) items.push(patchValue(before[next<number>()], next));
    else {
      const from = next<number>();
      const end = from + next<number>();
      for (let at = from; at < end; at++) items.push(before[at]);
    }
  }
  return items;
}

function patchValue(before: unknown, next: Next): unknown {
  const kind = next();
  if (kind === FIELDS) return patchFields(before as Fields, next);
  return kind === ITEMS ? patchItems(before as unknown[], next) : next();
}

/** Leaves `before` as it is, and shares its unchanged parts. */
export function applyPatch(before: unknown, patch: readonly unknown[]): unknown {
  let at = 0;
  return patch.length === 0 ? before : patchValue(before, <Leaf>() => patch[at++] as Leaf);
}
