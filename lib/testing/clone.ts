// Not `structuredClone`: jsdom has none, test setups fill that gap with JSON, and under Jest or
// vmThreads its copies belong to another realm, so they fail `instanceof` and `toStrictEqual`.
import { hide, isObject, kindOf, put, type Fields } from '../wire/objects.js';

type ViewClass = new (buffer: unknown, offset: number, length: number) => ArrayBufferView;

/** An error of any other name arrives as a plain `Error`. */
const ERRORS = [EvalError, RangeError, ReferenceError, SyntaxError, TypeError, URIError];
const BOXES = ['Boolean', 'Number', 'String', 'BigInt'];

const refusal = (kind: string): Error => new TypeError(`${kind} could not be cloned`);

/** What structured clone would deliver, made of this realm's classes. */
export function clone<Value>(root: Value): Value {
  const copies = new Map<object, object>();

  function copy(value: unknown): unknown {
    if (typeof value === 'function' || typeof value === 'symbol') throw refusal(typeof value);
    if (!isObject(value)) return value;
    const known = copies.get(value);
    if (known) return known;
    const kind = kindOf(value);
    const target = start(value, kind);
    copies.set(value, target);
    fill(target, value, kind);
    return target;
  }

  /** All but the parts that may lead back to the value. */
  function start(value: object, kind: string): object {
    if (Array.isArray(value)) return new Array(value.length);
    if (kind === 'Object') return {};
    if (kind === 'Map') return new Map();
    if (kind === 'Set') return new Set();
    if (kind === 'Date') return new Date((value as Date).getTime());
    if (kind === 'RegExp') return new RegExp(value as RegExp);
    if (kind === 'ArrayBuffer') return new Uint8Array(new Uint8Array(value as ArrayBuffer)).buffer;
    if (BOXES.includes(kind)) return Object(value.valueOf());
    if (kind === 'Error') {
      const { name, message, stack } = value as Error;
      const Class = ERRORS.find((each) => each.name === name) ?? Error;
      return hide(new Class(message), 'stack', stack);
    }
    if (!ArrayBuffer.isView(value)) throw refusal(kind);
    const View = (globalThis as Fields)[kind] as ViewClass;
    const length = (value as Uint8Array).length ?? value.byteLength;
    return new View(copy(value.buffer), value.byteOffset, length);
  }

  function fill(target: object, value: object, kind: string): void {
    if (kind === 'Object' || kind === 'Array') {
      for (const key of Object.keys(value))
        put(target as Fields, key, copy((value as Fields)[key]));
    } else if (target instanceof Map) {
      for (const [key, item] of value as typeof target) target.set(copy(key), copy(item));
    } else if (target instanceof Set) {
      for (const item of value as typeof target) target.add(copy(item));
    } else if (kind === 'Error' && Object.hasOwn(value, 'cause')) {
      hide(target, 'cause', copy((value as Error).cause));
    }
  }

  return copy(root) as Value;
}
