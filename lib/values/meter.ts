// Charges what a page sent inside `unknown` and references, where no schema bounds the walk.
import { isObject, isPlainArray, isPlainObject, kindOf } from '../wire/objects.js';
import { Budget, TooLarge, WORD_BYTES } from './budget.js';
import { WELL_FORMED, type Guard } from './codec.js';
import { Fault } from './faults.js';

/**
 * The meter that first met each object of one packet. Structured clone lets the messages of a
 * packet share an object, which would buy many messages' work for the price of one.
 */
export type Owners = Map<object, object>;

interface Size {
  bytes: number;
  values: number;
  depth: number;
}

/** What UTF-8 takes beyond a byte for each UTF-16 unit. */
export function extraUtf8Bytes(text: string): number {
  let extra = 0;
  for (let at = text.search(/[^\0-\x7f]/); at >= 0 && at < text.length; at++) {
    const unit = text.charCodeAt(at);
    if (unit > 0x7f) extra += unit < 0x800 || (unit >= 0xd800 && unit <= 0xdfff) ? 1 : 2;
  }
  return extra;
}

/** What structured clone carries inside an object that is neither plain nor an array. */
function contentsOf(value: object, kind: string): Iterable<unknown> {
  if (kind === 'Set') return value as Set<unknown>;
  if (kind === 'Map') {
    const map = value as Map<unknown, unknown>;
    return [...map.keys(), ...map.values()];
  }
  if (kind === 'Error') {
    const { message, stack, cause } = value as Error;
    return [message, stack, cause];
  }
  if (kind === 'RegExp') return [(value as RegExp).source];
  return kind === 'String' || kind === 'BigInt' ? [value.valueOf()] : [];
}

/** Counts a shared object each time it appears, but walks none more than twice. */
export class Meter implements Guard {
  #mustBeTree = false;
  #repeated: Map<object, Size | 'open'> | undefined;
  #choiceBudget: Budget | undefined;

  constructor(
    private readonly budget: Budget,
    private readonly owners: Owners,
  ) {}

  get choiceBudget(): Budget {
    return (this.#choiceBudget ??= new Budget(this.budget.limits));
  }

  measure(value: unknown, mustBeTree: boolean): void {
    this.#mustBeTree = mustBeTree;
    if (isObject(value)) this.#add(value);
    else this.budget.chargePrimitive(value);
  }

  claim(buffer: ArrayBufferLike): void {
    if (!this.#isNew(buffer)) throw new Fault(WELL_FORMED);
  }

  #isNew(value: object): boolean {
    const owner = this.owners.get(value);
    if (owner && owner !== this) throw new Fault(WELL_FORMED);
    if (!owner) this.owners.set(value, this);
    return !owner;
  }

  /** Gives the value's own depth. */
  #add(value: unknown): number {
    if (!isObject(value)) {
      this.budget.chargePrimitive(value);
      if (typeof value === 'string') this.budget.charge(extraUtf8Bytes(value), 0);
      return 0;
    }
    if (ArrayBuffer.isView(value)) return this.#addBytes(value, value.buffer);
    if (!Array.isArray(value) && !isPlainObject(value) && kindOf(value) === 'ArrayBuffer')
      return this.#addBytes(value as ArrayBuffer, value as ArrayBuffer);
    if (this.#isNew(value)) return this.#addContents(value);
    if (this.#mustBeTree) throw new Fault(WELL_FORMED);
    return this.#addAgain(value);
  }

  /** The first view of a buffer brings all of it along. Any later one may be copied out of it. */
  #addBytes(view: { byteLength: number }, buffer: ArrayBufferLike): number {
    this.budget.charge((this.#isNew(buffer) ? buffer : view).byteLength || 1);
    return 0;
  }

  #addAgain(value: object): number {
    const { budget } = this;
    const repeated = (this.#repeated ??= new Map<object, Size | 'open'>());
    const size = repeated.get(value);
    if (size === 'open' || (size && budget.depth + size.depth > budget.limits.maxDepth))
      throw new TooLarge('maxDepth');
    if (size) {
      budget.charge(size.bytes, size.values);
      return size.depth;
    }
    const { bytes, values } = budget;
    repeated.set(value, 'open');
    const depth = this.#addContents(value);
    repeated.set(value, { bytes: budget.bytes - bytes, values: budget.values - values, depth });
    return depth;
  }

  #addContents(value: object): number {
    const { budget } = this;
    const isArray = Array.isArray(value);
    const kind = isArray || isPlainObject(value) ? undefined : kindOf(value);
    if (kind === 'Date') {
      budget.charge(WORD_BYTES);
      return 0;
    }
    budget.enter(isArray ? value.length : 0);
    let deepest: number;
    if (kind) deepest = this.#addItems(contentsOf(value, kind));
    else if (isPlainArray(value)) deepest = this.#addItems(value);
    else deepest = this.#addFields(value);
    budget.leave();
    return deepest + 1;
  }

  #addItems(items: Iterable<unknown>): number {
    let deepest = 0;
    for (const item of items) deepest = Math.max(deepest, this.#add(item));
    return deepest;
  }

  #addFields(value: object): number {
    const keys = Object.keys(value);
    // Indexes come first among the keys, and in order.
    if (
      Array.isArray(value) &&
      value.length > 0 &&
      keys[value.length - 1] !== `${value.length - 1}`
    ) {
      // A hole costs nothing to send, but as much as an item to walk.
      if (this.#mustBeTree) throw new Fault(WELL_FORMED);
      this.budget.charge(value.length, value.length);
    }
    let deepest = 0;
    for (const key of keys) {
      this.budget.charge(key.length + extraUtf8Bytes(key), 0);
      deepest = Math.max(deepest, this.#add(value[key as keyof object]));
    }
    return deepest;
  }
}
