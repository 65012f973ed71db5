import { isLongText, LongKeys } from './long-keys.js';
import type { SizeLimits } from './shapes/shape.js';

/** Beyond this, a value can be cloned on one side and still fail to arrive on the other. */
export const MAX_DEPTH = 1000;
export const NO_LIMITS: SizeLimits = {
  maxBytes: Infinity,
  maxDepth: MAX_DEPTH,
  maxValues: Infinity,
};
export const WORD_BYTES = 8;
/** Comparing a long key with this many others takes about as long as receiving it. */
const FREE_LONG_KEYS = 16;
/** Padding is no part of a value, so it has its own limit, which follows `maxBytes`. */
const MAX_PADDING_PER_BYTE = 1024;
const MAX_EXTRA_PADDING = 64 * 1024 * 1024;

export type Limit = keyof SizeLimits | 'longKeys';

export class TooLarge {
  constructor(readonly limit: Limit) {}
}

/** Text counts a byte for each UTF-16 unit here. Main adds the rest of its UTF-8 where it matters. */
function bytesOf(value: unknown): number {
  if (typeof value === 'string') return value.length || 1;
  if (typeof value === 'number') return WORD_BYTES;
  if (typeof value === 'bigint') return value.toString(16).length / 2;
  return value === undefined ? 0 : 1;
}

/** What one walk over a message has spent. It throws `TooLarge` as soon as a limit is passed. */
export class Budget {
  bytes = 0;
  values = 0;
  depth = 0;
  padding = 0;
  #longKeys: LongKeys | undefined;

  constructor(
    readonly limits: SizeLimits,
    /** In main: whether the page may add this to the long keys of its earlier messages. */
    private readonly admitsLongKey?: (key: string) => boolean,
  ) {}

  get paddingLeft(): number {
    const { maxBytes } = this.limits;
    return Math.min(maxBytes * MAX_PADDING_PER_BYTE, maxBytes + MAX_EXTRA_PADDING) - this.padding;
  }

  charge(bytes: number, values = 1): void {
    this.bytes += bytes;
    this.values += values;
    if (this.values > this.limits.maxValues) throw new TooLarge('maxValues');
    if (this.bytes > this.limits.maxBytes) throw new TooLarge('maxBytes');
  }

  chargePrimitive(value: unknown): void {
    this.charge(bytesOf(value));
  }

  /** For a key of an object or a Map, or a member of a Set: charges what V8 will compare it with. */
  chargeLookup(key: unknown): void {
    if (!isLongText(key)) return;
    if (this.admitsLongKey?.(key) === false) throw new TooLarge('longKeys');
    if (this.limits.maxBytes === Infinity) return;
    const rivals = (this.#longKeys ??= new LongKeys()).add(key);
    if (rivals > FREE_LONG_KEYS) this.charge((rivals - FREE_LONG_KEYS) * key.length, 0);
  }

  chargeKey(key: string): void {
    this.charge(key.length, 0);
    this.chargeLookup(key);
  }

  chargePadding(bytes: number): void {
    if (bytes > this.paddingLeft) throw new TooLarge('maxBytes');
    this.padding += bytes;
  }

  /** A container that says how many values it holds is refused before any of them is read. */
  enter(count = 0): void {
    this.charge(WORD_BYTES);
    if (this.values + count > this.limits.maxValues) throw new TooLarge('maxValues');
    if (++this.depth > this.limits.maxDepth) throw new TooLarge('maxDepth');
  }

  leave(): void {
    this.depth--;
  }
}
