import { put, type Fields } from './objects.js';

export const REPLACE = 0;
export const FIELDS = 1;
export const ITEMS = 2;

/** A run of old items to keep, an old item to change, or a new item. */
export type ItemStep =
  [from: number, count: number] | [from: number, patch: Patch] | [item: unknown];

/** The way from one state of a store to the next. `null` is no change. */
export type Patch =
  | null
  | [type: typeof REPLACE, value: unknown]
  | [type: typeof FIELDS, changed: [key: string, patch: Patch][], removed: string[]]
  | [type: typeof ITEMS, steps: ItemStep[]];

/**
 * Leaves `before` as it is and shares its unchanged parts. `adopt` gets each new value, with the
 * one in whose place it comes.
 */
export function applyPatch(
  before: unknown,
  patch: Patch,
  adopt: (value: unknown, before?: unknown) => unknown,
): unknown {
  if (!patch) return before;
  if (patch[0] === REPLACE) return adopt(patch[1], before);
  if (patch[0] === FIELDS) {
    const fields = { ...(before as Fields) };
    for (const key of patch[2]) delete fields[key];
    for (const [key, inner] of patch[1]) {
      put(
        fields,
        key,
        applyPatch(Object.hasOwn(fields, key) ? fields[key] : undefined, inner, adopt),
      );
    }
    return Object.freeze(fields);
  }
  const old = before as unknown[];
  const items: unknown[] = [];
  for (const step of patch[1]) {
    if (step.length === 1) items.push(adopt(step[0]));
    else if (typeof step[1] !== 'number') items.push(applyPatch(old[step[0]], step[1], adopt));
    else for (let at = 0; at < step[1]; at++) items.push(old[step[0] + at]);
  }
  return Object.freeze(items);
}

/** For values that are not containers. Dates and bytes are compared by content. */
export function isSameLeaf(a: unknown, b: unknown): boolean {
  if (a instanceof Date && b instanceof Date) return Object.is(a.getTime(), b.getTime());
  if (isWholeBytes(a) && isWholeBytes(b))
    return a.length === b.length && a.every((byte, at) => byte === b[at]);
  return Object.is(a, b);
}

/** Bytes that are not a window on a larger buffer. */
export const isWholeBytes = (value: unknown): value is Uint8Array =>
  value instanceof Uint8Array && value.byteLength === value.buffer.byteLength;
