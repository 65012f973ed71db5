import type { SizeLimits } from './shape.js';

/** Beyond this, a value can be cloned on one side and still fail to arrive on the other. */
export const MAX_DEPTH = 1000;
export const NO_LIMITS: SizeLimits = {
  maxBytes: Infinity,
  maxDepth: MAX_DEPTH,
  maxValues: Infinity,
};
export const WORD_BYTES = 8;

export class TooLarge {
  constructor(readonly limit: keyof SizeLimits) {}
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

  constructor(readonly limits: SizeLimits) {}

  charge(bytes: number, values = 1): void {
    this.bytes += bytes;
    this.values += values;
    if (this.values > this.limits.maxValues) throw new TooLarge('maxValues');
    if (this.bytes > this.limits.maxBytes) throw new TooLarge('maxBytes');
  }

  chargePrimitive(value: unknown): void {
    this.charge(bytesOf(value));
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
