// Copies what no schema describes: the inside of `unknown` and of references. Structured clone
// alone would refuse a framework's proxies, and send a Blob as nothing at all.
import { define, isObject, isPlainArray, kindOf, put, type Fields } from '../wire/objects.js';
import { Budget, NO_LIMITS, WORD_BYTES } from './budget.js';
import { CLONEABLE, isFieldHolder, mismatch, thrownWithin } from './faults.js';

type ViewClass = new (buffer: unknown, offset: number, length: number) => ArrayBufferView;

export const BOXES = ['Boolean', 'Number', 'String', 'BigInt'];

/** The only kind of buffer that crosses. A shared or resizable one is more than its length says. */
export const isFixedBuffer = (buffer: object): boolean =>
  kindOf(buffer) === 'ArrayBuffer' && !(buffer as Fields).resizable;

/** A subclass or a polyfill decides what `slice` gives. */
function fixedCopyOf(buffer: ArrayBufferLike): ArrayBufferLike {
  const slice = buffer.slice(0);
  if (slice !== buffer && isFixedBuffer(slice)) return slice;
  return new Uint8Array(new Uint8Array(slice)).buffer;
}

/** An error that gives its kind another name, as a DOMException does. One of an iframe is no instance. */
const isTaggedError = (value: object): boolean =>
  Symbol.toStringTag in value && (value instanceof Error || kindOf(value) === 'DOMException');

export interface CaptureOptions {
  /** Copies a shared object each time it appears, and fills holes. */
  asTree?: boolean;
  /** Fields to read from an instance of a class even where they are getters. */
  declared?: string[];
}

export class Capture {
  /** Counts what makes a copy no plain tree: an object in a second place, or an odd array. */
  tangles = 0;
  #copies: Map<object, unknown> | undefined;
  #options: CaptureOptions = {};

  constructor(private readonly budget: Budget) {}

  /** Throws a `Fault` for what cannot cross. */
  of(value: unknown, options: CaptureOptions = {}): unknown {
    this.#options = options;
    try {
      return this.#copy(value);
    } catch (error) {
      // Half-made copies must not be found again.
      this.#copies = undefined;
      throw error;
    }
  }

  #copy(value: unknown): unknown {
    if (typeof value === 'function' || typeof value === 'symbol') throw mismatch(CLONEABLE, value);
    if (!isObject(value)) {
      this.budget.chargePrimitive(value);
      return value;
    }
    const known = this.#options.asTree ? undefined : this.#copies?.get(value);
    if (known) {
      this.tangles++;
      this.budget.charge(0);
      return known;
    }
    if (Array.isArray(value)) return this.#copyArray(value);
    if (isTaggedError(value)) return this.#copyBuiltIn(value, 'Error');
    if (isFieldHolder(value)) return this.#fill(value, {}, this.#keysOf(value));
    return this.#copyBuiltIn(value, kindOf(value));
  }

  #remember<Copy>(value: object, copy: Copy): Copy {
    if (!this.#options.asTree) (this.#copies ??= new Map()).set(value, copy);
    return copy;
  }

  #keysOf(holder: Fields): string[] {
    const getters = this.#options.declared?.filter(
      (key) =>
        !Object.hasOwn(holder, key) &&
        !['undefined', 'function'].includes(typeof holder[key]) &&
        key !== '__proto__',
    );
    return Object.keys(holder).concat(getters ?? []);
  }

  #part(key: unknown, part: unknown): unknown {
    try {
      return this.#copy(part);
    } catch (error) {
      throw thrownWithin(key, error);
    }
  }

  #fill(value: object, copy: object, keys: string[]): object {
    this.#remember(value, copy);
    this.budget.enter();
    for (const key of keys) {
      this.budget.chargeKey(key);
      put(copy as Fields, key, this.#part(key, (value as Fields)[key]));
    }
    this.budget.leave();
    return copy;
  }

  #copyArray(items: unknown[]): object {
    const { length } = items;
    if (!isPlainArray(items as unknown)) {
      this.tangles++;
      const keys = Object.keys(items);
      // V8 gives each hole room as it decodes, so holes must fill a batch as items do.
      this.budget.charge(Math.max(0, length - keys.length), length);
      const sparse = new Array<unknown>(length);
      const copy = this.#options.asTree ? sparse.fill(undefined) : sparse;
      return this.#fill(items, copy, keys);
    }
    const copy = this.#remember<unknown[]>(items, []);
    this.budget.enter(length);
    for (let at = 0; at < length; at++) copy.push(this.#part(at, items[at]));
    this.budget.leave();
    return copy;
  }

  #copyCollection(value: Map<unknown, unknown> | Set<unknown>, copy: typeof value): object {
    this.#remember(value, copy);
    this.budget.enter();
    let at = 0;
    for (const [key, item] of value.entries()) {
      const place = copy instanceof Map && typeof key === 'string' ? key : at++;
      this.budget.chargeLookup(key);
      if (copy instanceof Map) copy.set(this.#part(place, key), this.#part(place, item));
      else copy.add(this.#part(place, item));
    }
    this.budget.leave();
    return copy;
  }

  /** Views of one buffer keep sharing it, in a tree too. */
  #copyBuffer(buffer: ArrayBufferLike): unknown {
    if (kindOf(buffer) !== 'ArrayBuffer') throw mismatch(CLONEABLE, buffer);
    const copies = (this.#copies ??= new Map());
    if (!copies.has(buffer)) {
      this.budget.charge(buffer.byteLength, 0);
      copies.set(buffer, fixedCopyOf(buffer));
    }
    this.budget.charge(0);
    return copies.get(buffer);
  }

  #copyBuiltIn(value: object, kind: string): unknown {
    if (kind === 'ArrayBuffer') return this.#copyBuffer(value as ArrayBuffer);
    if (kind === 'Map') return this.#copyCollection(value as Map<unknown, unknown>, new Map());
    if (kind === 'Set') return this.#copyCollection(value as Set<unknown>, new Set());
    if (kind === 'Error') {
      const keys = ['name', 'message', 'stack', 'cause'].filter((key) => key in value);
      // Its own name and message, since those of a frozen prototype could not be assigned to.
      return this.#fill(value, define(new Error(''), 'name', ''), keys);
    }
    if (ArrayBuffer.isView(value)) {
      const View = (globalThis as Fields)[kind] as ViewClass;
      const length = (value as Uint8Array).length ?? value.byteLength;
      const view = new View(this.#copyBuffer(value.buffer), value.byteOffset, length);
      return this.#remember(value, view);
    }
    this.budget.charge(WORD_BYTES);
    if (kind === 'Date') return this.#remember(value, new Date((value as Date).getTime()));
    if (kind === 'RegExp') return this.#remember(value, new RegExp(value as RegExp));
    const boxed: unknown = BOXES.includes(kind) ? value.valueOf() : value;
    if (isObject(boxed)) throw mismatch(CLONEABLE, value);
    return this.#remember(value, Object(boxed));
  }
}

/** A copy that shares nothing with the value. Throws for what cannot cross. */
export const copyOf = (value: unknown): unknown => new Capture(new Budget(NO_LIMITS)).of(value);
