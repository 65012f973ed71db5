// The way from one state of a store to the next, as a flat run of leaves, so that a change deep in
// a state is no deeper on the wire. An empty patch is no change.
//
//   REPLACE value
//   FIELDS (CHANGE key patch | REMOVE key | ORDER keys)* END
//   ITEMS  (KEEP from count | CHANGE from patch | REPLACE value)* END
//
// ORDER also drops the keys that it does not list.
import { put, type Fields } from '../../wire/objects.js';

export const REPLACE = 0;
export const FIELDS = 1;
export const ITEMS = 2;
export const KEEP = 3;
export const CHANGE = 4;
export const REMOVE = 5;
export const ORDER = 6;
export const END = 7;

/** What a patch did, apart from what it kept. */
export class Turnover {
  /** Parts of the old state that are gone with all that they hold, and parts that came whole. */
  readonly dropped: unknown[] = [];
  readonly arrived: unknown[] = [];
  /** The arrays and objects that it changed inside, as they were and as they are. */
  readonly outdated: object[] = [];
  readonly rebuilt: object[] = [];
}

type Next = <Leaf>() => Leaf;

function arrival(next: Next, turnover: Turnover): unknown {
  turnover.arrived.push(next());
  return turnover.arrived.at(-1);
}

function patchFields(before: Fields, next: Next, turnover: Turnover): Fields {
  let fields = { ...before };
  for (let step = next(); step !== END; step = next()) {
    if (step === ORDER) {
      fields = Object.fromEntries(next<string[]>().map((key) => [key, fields[key]]));
      for (const key of Object.keys(before))
        if (!Object.hasOwn(fields, key)) turnover.dropped.push(before[key]);
      continue;
    }
    const key = next<string>();
    // For a new key such as "__proto__", what every object inherits must not count as dropped.
    const old = Object.hasOwn(fields, key) ? fields[key] : undefined;
    if (step === REMOVE) {
      turnover.dropped.push(old);
      delete fields[key];
    } else put(fields, key, patchValue(old, next, turnover));
  }
  return fields;
}

function patchItems(before: unknown[], next: Next, turnover: Turnover): unknown[] {
  const items: unknown[] = [];
  const isUsed = new Uint8Array(before.length);
  for (let step = next(); step !== END; step = next()) {
    if (step === REPLACE) {
      items.push(arrival(next, turnover));
      continue;
    }
    const from = next<number>();
    const end = from + (step === CHANGE ? 1 : next<number>());
    isUsed.fill(1, from, end);
    if (step === CHANGE) items.push(patchValue(before[from], next, turnover));
    else for (let at = from; at < end; at++) items.push(before[at]);
  }
  for (let at = isUsed.indexOf(0); at >= 0; at = isUsed.indexOf(0, at + 1))
    turnover.dropped.push(before[at]);
  return items;
}

function patchValue(before: unknown, next: Next, turnover: Turnover): unknown {
  const kind = next();
  if (kind === REPLACE) {
    turnover.dropped.push(before);
    return arrival(next, turnover);
  }
  const after =
    kind === FIELDS
      ? patchFields(before as Fields, next, turnover)
      : patchItems(before as unknown[], next, turnover);
  turnover.outdated.push(before as object);
  turnover.rebuilt.push(after);
  return after;
}

/** Leaves `before` as it is, and shares its unchanged parts. */
export function applyPatch(
  before: unknown,
  patch: readonly unknown[],
  turnover = new Turnover(),
): unknown {
  let at = 0;
  return patch.length === 0
    ? before
    : patchValue(before, <Leaf>() => patch[at++] as Leaf, turnover);
}
