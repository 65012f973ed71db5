import { isObject, isPlainObject, kindOf } from '../../wire/objects.js';
import { contentsOf, isSame } from './same.js';

function partsOf(value: object): unknown[] {
  if (Array.isArray(value)) return [value.length, ...Object.entries(value).flat()];
  if (isPlainObject(value)) return Object.entries(value).flat();
  const kind = kindOf(value);
  return [contentsOf(value, kind)].flat(kind === 'Map' ? 2 : 1);
}

/** Whether a copy is still as it was made. Unlike `isSame`, this follows cycles and shared parts. */
export function isExactCopy(original: unknown, copy: unknown): boolean {
  const copies = new Map<object, object>();
  const matches = (a: unknown, b: unknown): boolean => {
    if (!isObject(a) || !isObject(b)) return Object.is(a, b);
    if (copies.has(a)) return copies.get(a) === b;
    copies.set(a, b);
    if (kindOf(a) !== kindOf(b) || isPlainObject(a) !== isPlainObject(b)) return false;
    if (kindOf(a) === 'ArrayBuffer') return isSame(a, b);
    const [left, right] = [partsOf(a), partsOf(b)];
    return left.length === right.length && left.every((part, at) => matches(part, right[at]));
  };
  return matches(original, copy);
}
