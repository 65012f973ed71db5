import { isObject, isPlainArray, isPlainObject, type Fields } from '../wire/objects.js';

export interface SizeLimits {
  maxBytes: number;
  maxDepth: number;
  maxValues: number;
}

interface Size {
  bytes: number;
  values: number;
  depth: number;
}

const WORD_BYTES = 8;

class TooLarge {
  constructor(readonly limit: keyof SizeLimits) {}
}

/** No UTF-16 unit takes more than three bytes, so most messages need no exact count. */
const mostUtf8Bytes = (text: string): number => text.length * 3;

function utf8Bytes(text: string): number {
  let bytes = text.length;
  for (let at = text.search(/[^\0-\x7f]/); at >= 0 && at < text.length; at++) {
    const unit = text.charCodeAt(at);
    if (unit > 0x7f) bytes += unit < 0x800 || (unit >= 0xd800 && unit <= 0xdfff) ? 1 : 2;
  }
  return bytes;
}

/** What structured clone carries inside an object that is neither an array nor plain. */
function contentsOf(value: object): unknown[] {
  if (value instanceof Map) return [...value.keys(), ...value.values()];
  if (value instanceof Set) return [...value];
  if (value instanceof Error) return [value.message, value.stack, value.cause];
  if (value instanceof RegExp) return [value.source];
  if (value instanceof String || value instanceof BigInt) return [value.valueOf()];
  return Object.entries(value).flat();
}

/** Sizes a value as it would be if every shared reference were a copy, without making the copies. */
class Meter {
  bytes = 0;
  private values = 0;
  private buffers: Set<ArrayBufferLike> | undefined;
  private readonly known: Map<object, Size | 'open'> | undefined;

  constructor(
    private readonly limits: SizeLimits,
    private readonly textBytes: (text: string) => number,
    mayShare: boolean,
  ) {
    this.known = mayShare ? new Map() : undefined;
  }

  /** Gives the value's own depth. */
  add(value: unknown, level: number): number {
    let depth = 0;
    this.values++;
    if (typeof value === 'string') this.bytes += this.textBytes(value) || 1;
    else if (typeof value === 'number') this.bytes += WORD_BYTES;
    else if (typeof value === 'bigint') this.bytes += value.toString(16).length / 2;
    else if (!isObject(value)) this.bytes++;
    else depth = this.known ? this.addOnce(value, level, this.known) : this.addObject(value, level);
    if (this.values > this.limits.maxValues) throw new TooLarge('maxValues');
    if (this.bytes > this.limits.maxBytes) throw new TooLarge('maxBytes');
    return depth;
  }

  private addOnce(value: object, level: number, known: Map<object, Size | 'open'>): number {
    const size = known.get(value);
    if (size === 'open' || (size && level + size.depth > this.limits.maxDepth))
      throw new TooLarge('maxDepth');
    if (size) {
      this.bytes += size.bytes;
      this.values += size.values;
      return size.depth;
    }
    const { bytes, values } = this;
    known.set(value, 'open');
    const depth = this.addObject(value, level);
    known.set(value, { bytes: this.bytes - bytes, values: this.values - values, depth });
    return depth;
  }

  private addObject(value: object, level: number): number {
    if (ArrayBuffer.isView(value)) {
      // The first view of a buffer brings all of it along. Any later one may be copied out of it.
      const buffers = (this.buffers ??= new Set());
      this.bytes += (buffers.has(value.buffer) ? value : value.buffer).byteLength || 1;
      buffers.add(value.buffer);
      return 0;
    }
    if (value instanceof ArrayBuffer) {
      this.bytes += value.byteLength || 1;
      return 0;
    }
    this.bytes += WORD_BYTES;
    if (value instanceof Date) return 0;
    if (level >= this.limits.maxDepth) throw new TooLarge('maxDepth');
    let deepest = 0;
    if (isPlainObject(value)) {
      for (const key in value) {
        this.bytes += this.textBytes(key);
        deepest = Math.max(deepest, this.add((value as Fields)[key], level + 1));
      }
    } else {
      for (const item of this.itemsOf(value))
        deepest = Math.max(deepest, this.add(item, level + 1));
    }
    return deepest + 1;
  }

  private itemsOf(value: object): unknown[] {
    if (!Array.isArray(value)) return contentsOf(value);
    if (this.values + value.length > this.limits.maxValues) throw new TooLarge('maxValues');
    if (!this.known || isPlainArray(value)) return value;
    // A hole costs nothing to send, but as much as an item to walk.
    const { length } = value as unknown[];
    this.values += length;
    this.bytes += length;
    return contentsOf(value);
  }
}

function firstExceeded(values: unknown[], meter: Meter): keyof SizeLimits | undefined {
  try {
    for (const value of values) meter.add(value, 0);
    return undefined;
  } catch (error) {
    // Anything else is the stack running out under a raised maxDepth.
    return error instanceof TooLarge ? error.limit : 'maxDepth';
  }
}

/**
 * The limit that `values` exceed together, if any. `mayShare` can be false for decoded text, which
 * has no shared references or holes.
 */
export function exceededLimit(
  values: unknown[],
  limits: SizeLimits,
  mayShare: boolean,
): keyof SizeLimits | undefined {
  const exceeded = firstExceeded(values, new Meter(limits, mostUtf8Bytes, mayShare));
  return exceeded === 'maxBytes'
    ? firstExceeded(values, new Meter(limits, utf8Bytes, mayShare))
    : exceeded;
}

/** Roughly the bytes in a value, counted no further than `ceiling`. */
export function estimateBytes(value: unknown, ceiling: number): number {
  const meter = new Meter(
    { maxBytes: ceiling, maxDepth: 256, maxValues: ceiling },
    ({ length }) => length,
    true,
  );
  return firstExceeded([value], meter) ? ceiling : meter.bytes;
}
