import { isObject, isPlainObject } from '../../wire/objects.js';

/** No leaf takes less on the wire. */
const LEAF_BYTES = 2;

/**
 * Roughly what structured clone makes of a value, counted no further than `ceiling`. Without its
 * keys, a state is no larger than its leaves.
 */
export function wireBytes(value: unknown, ceiling: number, keys: 'withKeys' | 'noKeys'): number {
  const seen = new Set<unknown>();
  let bytes = 0;
  const count = (part: unknown): void => {
    bytes += LEAF_BYTES + (typeof part === 'string' ? part.length : 0);
    if (!isObject(part) || seen.has(part)) return;
    seen.add(part);
    if (isPlainObject(part)) {
      if (keys === 'withKeys') countEach(Object.keys(part));
      countEach(Object.values(part));
    } else if ('byteLength' in part) bytes += part.byteLength as number;
    else if (Symbol.iterator in part) countEach(part as Iterable<unknown>);
  };
  const countEach = (parts: Iterable<unknown>): void => {
    for (const part of parts) {
      if (bytes > ceiling) return;
      count(part);
    }
  };
  count(value);
  return bytes;
}
