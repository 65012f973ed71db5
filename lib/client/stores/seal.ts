// Later states are built from earlier ones, so a change made by the page would corrupt them all.
// Arrays and plain objects are frozen. A Date, bytes or a Map cannot be, and are put right instead.
import { copyOf } from '../../values/capture.js';
import { isSame } from '../../values/state/same.js';
import { isObject, isPlainObject, put, type Fields } from '../../wire/objects.js';

interface Changeable {
  value: object;
  original: unknown;
}

const NONE: Changeable[] = [];
/** For each sealed object, what can still be changed in it. */
const changeables = new WeakMap<object, Changeable[]>();

const isContainer = (value: unknown): value is Fields =>
  Array.isArray(value) || isPlainObject(value);

function changeablesIn(value: unknown): Changeable[] {
  if (!isObject(value)) return NONE;
  const known = changeables.get(value);
  if (known) return known;
  if (isContainer(value) && Object.isFrozen(value)) return NONE;
  const found: Changeable[] = [];
  if (!isContainer(value)) found.push({ value, original: copyOf(value) });
  else {
    const parts = Object.values(value);
    Object.freeze(value);
    for (const part of parts) for (const inner of changeablesIn(part)) found.push(inner);
  }
  if (found.length > 0) changeables.set(value, found);
  return found;
}

export function seal<State>(state: State): State {
  changeablesIn(state);
  return state;
}

function restore(value: unknown, copies: Map<unknown, unknown>): unknown {
  const spoiled = changeablesIn(value).find((each) => !isSame(each.value, each.original));
  if (!spoiled) return value;
  if (copies.has(value)) return copies.get(value);
  const copy = isContainer(value)
    ? Array.isArray(value)
      ? value.slice()
      : {}
    : copyOf(spoiled.original);
  copies.set(value, copy);
  for (const [key, part] of isContainer(value) ? Object.entries(value) : [])
    put(copy as Fields, key, restore(part, copies));
  return copy;
}

/** Gives a sealed state as it was when sealed. What has to be replaced gets a new identity. */
export const mend = (state: unknown): unknown => seal(restore(state, new Map()));
