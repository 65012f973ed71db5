// Charges what a page sent inside `unknown` and references, where no schema bounds the walk.
// It takes only the kinds that `Capture` writes, since it could not tell what any other holds.
import { isObject, isPlainArray, isPlainObject, kindOf, type Fields } from '../wire/objects.js';
import { Budget, TooLarge, WORD_BYTES } from './budget.js';
import { BOXES, isFixedBuffer } from './capture.js';
import { WELL_FORMED, type Guard } from './codecs/codec.js';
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
  // Which parts of an error cross is up to V8, and has grown before.
  if (kind === 'Error')
    return Object.getOwnPropertyNames(value).map((key) => (value as Fields)[key]);
  if (kind === 'RegExp') return [(value as RegExp).source];
  // Electron's own serializer also carries a NativeImage.
  if (!BOXES.includes(kind)) throw new Fault(WELL_FORMED);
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
    if (!isFixedBuffer(buffer) || !this.#isNew(buffer)) throw new Fault(WELL_FORMED);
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
    const kind = Array.isArray(value) || isPlainObject(value) ? undefined : kindOf(value);
    if (kind === 'ArrayBuffer') return this.#addBytes(value as ArrayBuffer, value as ArrayBuffer);
    if (kind === 'Date') {
      // Sharing one saves a forger nothing, and a mocked clock gives the same one each time.
      this.budget.charge(WORD_BYTES);
      return 0;
    }
    if (this.#isNew(value)) return this.#addContents(value, kind);
    if (this.#mustBeTree) throw new Fault(WELL_FORMED);
    return this.#addAgain(value, kind);
  }

  /** The first view of a buffer brings all of it along. Any later one may be copied out of it. */
  #addBytes(view: { byteLength: number }, buffer: ArrayBufferLike): number {
    if (!isFixedBuffer(buffer)) throw new Fault(WELL_FORMED);
    this.budget.charge((this.#isNew(buffer) ? buffer : view).byteLength || 1);
    return 0;
  }

  #addAgain(value: object, kind: string | undefined): number {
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
    const depth = this.#addContents(value, kind);
    repeated.set(value, { bytes: budget.bytes - bytes, values: budget.values - values, depth });
    return depth;
  }

  /** An array or a plain object has no `kind`. */
  #addContents(value: object, kind: string | undefined): number {
    const { budget } = this;
    budget.enter(Array.isArray(value) ? value.length : 0);
    if (kind === 'Map' || kind === 'Set')
      for (const key of (value as Set<unknown>).keys()) budget.chargeLookup(key);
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
      this.budget.chargeKey(key);
      this.budget.charge(extraUtf8Bytes(key), 0);
      deepest = Math.max(deepest, this.#add(value[key as keyof object]));
    }
    return deepest;
  }
}
