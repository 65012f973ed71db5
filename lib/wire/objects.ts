export type Fields = Record<string, unknown>;

export const isObject = (value: unknown): value is object =>
  typeof value === 'object' && value !== null;

/** A proxy hides the kind of a Date, a RegExp or an Error, whose contents are no ordinary fields. */
function kindBehindProxy(value: object): string {
  if (value instanceof Date) return 'Date';
  if (value instanceof RegExp) return 'RegExp';
  const isError = value instanceof Error && !Object.keys(value).includes('message');
  return isError ? 'Error' : 'Object';
}

/** Unlike `instanceof`, this holds for a value from another realm, such as an iframe or Jest. */
export function kindOf(value: unknown): string {
  const kind = Object.prototype.toString.call(value).slice(8, -1);
  return kind === 'Object' ? kindBehindProxy(value as object) : kind;
}

export function isPlainObject(value: unknown): value is Fields {
  if (!isObject(value)) return false;
  const prototype: unknown = Object.getPrototypeOf(value);
  if (prototype === Object.prototype || prototype === null) return true;
  return Object.getPrototypeOf(prototype) === null && kindOf(value) === 'Object';
}

/** An array with an item at each index and no other properties. */
export function isPlainArray(value: unknown): value is unknown[] {
  if (!Array.isArray(value) || Object.values(value).length !== value.length) return false;
  return !value.includes(undefined) || Object.keys(value).every((key, index) => key === `${index}`);
}

export const isCount = (value: unknown): value is number =>
  Number.isSafeInteger(value) && (value as number) >= 0;

const HIGHEST_INDEX = 2 ** 32 - 2;
const DIGIT_NINE = 57;

/** For the key "1000", V8 would allocate a thousand slots, unless it has seen a huge index. */
function preventIndexTable(target: Fields): void {
  if (Array.isArray(target) || HIGHEST_INDEX in target) return;
  target[HIGHEST_INDEX] = 0;
  delete target[HIGHEST_INDEX];
}

const mayBeIndex = (key: string): boolean => key.length > 1 && key.charCodeAt(0) <= DIGIT_NINE;

/** Whether plain assignment does for this key what `put` does. */
export const isOrdinaryKey = (key: string): boolean =>
  !mayBeIndex(key) && !(key in Object.prototype);

/** Unlike assignment, this is not stopped by a setter or a frozen property of a prototype. */
export const define = <Target extends object>(
  target: Target,
  key: string,
  value: unknown,
): Target =>
  Object.defineProperty(target, key, {
    value,
    writable: true,
    enumerable: true,
    configurable: true,
  });

/** Adds a property that loops and spreads pass over. */
export const hide = (target: object, key: string, value: unknown): object =>
  Object.defineProperty(target, key, { value, writable: true, configurable: true });

/** Assignment that keeps `__proto__` a key like any other, and works under a frozen prototype. */
export function put(target: Fields, key: string, value: unknown): void {
  if (mayBeIndex(key)) preventIndexTable(target);
  if (key in Object.prototype) define(target, key, value);
  else target[key] = value;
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
