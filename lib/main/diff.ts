import { isObject, isPlainArray, isPlainObject, put, type Fields } from '../wire/objects.js';
import {
  FIELDS,
  isSameLeaf,
  isWholeBytes,
  ITEMS,
  REPLACE,
  type ItemStep,
  type Patch,
} from '../wire/patch.js';

/** How far to look for the place where two arrays agree again. */
const SHIFTS = [1, 2, 3, 4, 5, 6, 7, 8];

/**
 * Copies a tree of plain data, which is what `diff` takes. Throws for anything else, such as a Map
 * or a shared reference, since a patch could not keep those as they are.
 */
export function copyTree(value: unknown, seen = new Set<object>()): unknown {
  if (typeof value === 'function' || typeof value === 'symbol') throw new TypeError('not data');
  if (!isObject(value)) return value;
  if (seen.size === seen.add(value).size) throw new TypeError('not a tree');
  if (isPlainArray(value)) return value.map((item) => copyTree(item, seen));
  if (value instanceof Date) return new Date(value);
  if (isWholeBytes(value)) return new Uint8Array(value);
  if (!isPlainObject(value)) throw new TypeError('not plain');
  const copy: Fields = {};
  for (const key of Object.keys(value)) put(copy, key, copyTree(value[key], seen));
  return copy;
}

function isSame(a: unknown, b: unknown): boolean {
  if (!isObject(a) || !isObject(b)) return Object.is(a, b);
  if (Array.isArray(a) && Array.isArray(b))
    return a.length === b.length && a.every((item, at) => isSame(item, b[at]));
  if (!isPlainObject(a) || !isPlainObject(b)) return isSameLeaf(a, b);
  const keys = Object.keys(b);
  let at = 0;
  for (const key in a) if (key !== keys[at++] || !isSame(a[key], b[key])) return false;
  return at === keys.length;
}

function diffFields(before: Fields, after: Fields): Patch {
  const keys = Object.keys(after);
  const removed = Object.keys(before).filter((key) => !Object.hasOwn(after, key));
  const changed: [string, Patch][] = [];
  // The keys in the order that applying the patch would give them.
  const patched: Fields = { ...before };
  for (const key of removed) delete patched[key];
  for (const key of keys) {
    const isNew = !Object.hasOwn(before, key);
    const patch: Patch = isNew ? [REPLACE, after[key]] : diff(before[key], after[key]);
    if (isNew) put(patched, key, null);
    if (patch) changed.push([key, patch]);
  }
  if (Object.keys(patched).some((key, at) => key !== keys[at])) return [REPLACE, after];
  return changed.length + removed.length > 0 ? [FIELDS, changed, removed] : null;
}

/** Follows both arrays, and at a difference looks for removed or inserted items before patching. */
function diffItems(before: unknown[], after: unknown[]): Patch {
  const steps: ItemStep[] = [];
  let [from, to] = [0, 0];
  const agree = (i: number, j: number): boolean =>
    i < before.length && j < after.length && isSame(before[i], after[j]);
  while (to < after.length) {
    let run = 0;
    while (agree(from + run, to + run)) run++;
    if (run === before.length && run === after.length) return null;
    if (run > 0) steps.push([from, run]);
    [from, to] = [from + run, to + run];
    if (to === after.length) break;
    const shifts = agree(from + 1, to + 1)
      ? []
      : [...SHIFTS, Math.abs(before.length - from - (after.length - to))];
    const shift = shifts.find((by) => agree(from + by, to) || agree(from, to + by));
    if (shift && agree(from + shift, to)) from += shift;
    else if (shift || from >= before.length)
      for (let left = shift || 1; left > 0; left--) steps.push([after[to++]]);
    else steps.push([from, diff(before[from++], after[to++])]);
  }
  return before.length + after.length > 0 ? [ITEMS, steps] : null;
}

export function diff(before: unknown, after: unknown): Patch {
  if (Array.isArray(before) && Array.isArray(after)) return diffItems(before, after);
  if (isPlainObject(before) && isPlainObject(after)) return diffFields(before, after);
  return isSameLeaf(before, after) ? null : [REPLACE, after];
}
