import { isObject, isPlainObject, kindOf, type Fields } from '../../wire/objects.js';
import { MAX_DEPTH } from '../budget.js';

function isSameBuffer(a: ArrayBufferLike, b: ArrayBufferLike): boolean {
  // A buffer that was transferred has no length, and cannot be viewed.
  if (a.byteLength !== b.byteLength) return false;
  if (a.byteLength === 0) return true;
  const left = new Uint8Array(a);
  const right = new Uint8Array(b);
  for (let at = 0; at < left.length; at++) if (left[at] !== right[at]) return false;
  return true;
}

/** All that structured clone keeps of a built-in object. */
export function contentsOf(value: object, kind: string): unknown {
  if (ArrayBuffer.isView(value)) return [value.byteOffset, value.byteLength, value.buffer];
  if (kind === 'Map' || kind === 'Set') return [...(value as Set<unknown>)];
  if (kind === 'RegExp') return `${value}`;
  if (kind !== 'Error') return value.valueOf();
  const { name, message, stack, cause } = value as Error;
  return [name, message, stack, cause];
}

/** Objects that hold cycles, shared parts or odd arrays. They equal only themselves. */
export type Tangled = Pick<WeakSet<object>, 'has'>;

/** Compares by content, down to the order of keys. A cycle never equals a copy of itself. */
export function isSame(a: unknown, b: unknown, tangled?: Tangled, depth = 0): boolean {
  if (Object.is(a, b)) return true;
  if (!isObject(a) || !isObject(b) || depth > MAX_DEPTH) return false;
  if (tangled?.has(a) || tangled?.has(b)) return false;
  if (Array.isArray(a)) {
    if (!Array.isArray(b) || a.length !== b.length) return false;
    for (let at = 0; at < a.length; at++)
      if (!isSame(a[at], b[at], tangled, depth + 1)) return false;
    return true;
  }
  if (isPlainObject(a)) return isPlainObject(b) && isSameFields(a, b, tangled, depth + 1);
  const kind = kindOf(a);
  if (kind !== kindOf(b) || kind === 'Object') return false;
  if (kind === 'ArrayBuffer') return isSameBuffer(a as ArrayBuffer, b as ArrayBuffer);
  return isSame(contentsOf(a, kind), contentsOf(b, kind), tangled, depth + 1);
}

function isSameFields(a: Fields, b: Fields, tangled: Tangled | undefined, depth: number): boolean {
  const keys = Object.keys(b);
  let at = 0;
  for (const key in a) {
    if (key === keys[at]) {
      if (!isSame(a[key], b[key], tangled, depth)) return false;
      at++;
    } else if (Object.hasOwn(a, key)) {
      return false;
    }
  }
  return at === keys.length;
}
