export type Fields = Record<string, unknown>;

export const isObject = (value: unknown): value is object =>
  typeof value === 'object' && value !== null;

export function isPlainObject(value: unknown): value is Fields {
  if (!isObject(value)) return false;
  const prototype: unknown = Object.getPrototypeOf(value);
  return prototype === Object.prototype || prototype === null;
}

/** An array with an item at each index and no other properties. */
export function isPlainArray(value: unknown): value is unknown[] {
  if (!Array.isArray(value) || Object.values(value).length !== value.length) return false;
  return !value.includes(undefined) || Object.keys(value).every((key, index) => key === `${index}`);
}

const HIGHEST_INDEX = 2 ** 32 - 2;

/** Assignment that keeps `__proto__` a key like any other. */
export function put(target: Fields, key: string, value: unknown): void {
  // For the key "1000", V8 would allocate a thousand slots, unless it has seen a huge index here.
  if (
    key.charCodeAt(0) < 58 &&
    key.length > 1 &&
    !Array.isArray(target) &&
    !(HIGHEST_INDEX in target)
  ) {
    target[HIGHEST_INDEX] = 0;
    delete target[HIGHEST_INDEX];
  }
  if (key !== '__proto__') target[key] = value;
  else
    Object.defineProperty(target, key, {
      value,
      writable: true,
      enumerable: true,
      configurable: true,
    });
}

export const isThenable = (value: unknown): value is PromiseLike<unknown> =>
  isObject(value) && typeof (value as Fields).then === 'function';

/** Finds a method on an object or its class, but not one that every object inherits. */
function hasMethod(owner: unknown, name: string): boolean {
  const method = (owner as Fields | undefined)?.[name];
  const inherited = name === 'constructor' ? Object.getPrototypeOf(owner ?? {}) : Object.prototype;
  return typeof method === 'function' && method !== inherited?.[name];
}

export function requireMethods(
  interfaceName: string,
  implementation: unknown,
  names: string[],
): void {
  const missing = names.filter((name) => !hasMethod(implementation, name));
  if (missing.length === 0) return;
  throw new TypeError(
    `${interfaceName}.setImplementation: the implementation lacks ${missing.join(', ')}.`,
  );
}

/** Beyond this, a value can be cloned on one side and still fail to arrive on the other. */
const MAX_CLONE_DEPTH = 1000;

export function isTooDeepToClone(value: unknown, seen = new Set<object>(), depth = 0): boolean {
  if (!isObject(value) || ArrayBuffer.isView(value) || seen.size === seen.add(value).size)
    return false;
  const parts =
    value instanceof Map || value instanceof Set
      ? [...value]
      : value instanceof Error
        ? [value.cause]
        : Object.values(value);
  return depth > MAX_CLONE_DEPTH || parts.some((part) => isTooDeepToClone(part, seen, depth + 1));
}
