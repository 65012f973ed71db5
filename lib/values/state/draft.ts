// A state that can be changed in place, and copies only the parts that are reached. Immer and
// Mutative hand out the original of a Date or of bytes, where a change would go unseen.
import { isObject, isPlainObject, type Fields } from '../../wire/objects.js';
import { copyOf } from '../capture.js';
import { isExactCopy } from './exact-copy.js';
import type { Tangled } from './same.js';
import { sortedOrder } from './sorted-order.js';

export type Key = string | number;
type Method = (...args: unknown[]) => unknown;

/** Through a proxy, these would seem to write each item that they only move. */
const MOVING_METHODS = new Set<unknown>([
  [].shift,
  [].unshift,
  [].splice,
  [].reverse,
  [].sort,
  [].copyWithin,
]);

const isInOrder = (sources: (number | undefined)[], original: unknown[]): boolean =>
  sources.length === original.length && sources.findIndex((from, at) => from !== at) < 0;

/** One part of the old state, and the handler of the proxy that stands for it. */
export class Draft implements ProxyHandler<Fields> {
  /** What the app is given. */
  readonly standIn: object;
  /** What the proxy holds now. A part that cannot have a proxy is copied whole instead. */
  readonly contents: Fields | undefined;
  readonly depth: number;
  /** Whether it was written to, at any depth. */
  isChanged = false;
  #writtenKeys: Set<Key> | undefined;
  readonly #reachedKeys: string[] = [];
  /** For an array that was written to: the old index of each item that was not. */
  #sources: (number | undefined)[] | undefined;

  constructor(
    private readonly drafts: Drafts,
    readonly original: object,
    readonly parent: Draft | undefined,
    /** Where the original stands in its parent's original. */
    readonly key: Key,
  ) {
    this.depth = parent ? parent.depth + 1 : 0;
    const isArray = Array.isArray(original);
    if ((isArray || isPlainObject(original)) && !drafts.tangled.has(original))
      this.contents = (isArray ? original.slice() : { ...original }) as Fields;
    this.standIn = this.contents ? new Proxy(this.contents, this) : (copyOf(original) as object);
  }

  /** Where the part that is now at `key` stood in the original. Undefined if the app wrote it. */
  sourceOf(key: Key): Key | undefined {
    if (this.#sources) return this.#sources[key as number];
    return this.#writtenKeys?.has(key) ? undefined : key;
  }

  /** For an array: every index whose item may have been reached or written, in order. */
  touchedIndexes(): Iterable<number> {
    if (this.#sources) return (this.contents as unknown as unknown[]).keys();
    return this.#reachedKeys.map(Number).sort((a, b) => a - b);
  }

  markChanged(): void {
    if (this.isChanged) return;
    this.isChanged = true;
    this.parent?.markChanged();
  }

  get(contents: Fields, key: string): unknown {
    const part = contents[key];
    if (!isObject(part)) {
      if (!MOVING_METHODS.has(part) || !Array.isArray(contents)) return part;
      return (...args: unknown[]) => this.#move(contents, part as Method, args);
    }
    if (!Object.hasOwn(contents, key)) return part;
    const standIn = this.#handOut(part, this.sourceOf(key));
    if (standIn !== part) {
      contents[key] = standIn;
      this.#reachedKeys.push(key);
    }
    return standIn;
  }

  getOwnPropertyDescriptor(contents: Fields, key: string): PropertyDescriptor | undefined {
    this.get(contents, key);
    return Reflect.getOwnPropertyDescriptor(contents, key);
  }

  set(contents: Fields, key: string, value: unknown): boolean {
    // A push of nothing does this.
    if (key === 'length' && Array.isArray(contents) && value === contents.length) return true;
    return this.#write(key, () => Reflect.set(contents, key, value));
  }

  defineProperty(contents: Fields, key: string, property: PropertyDescriptor): boolean {
    const define = (): boolean => Reflect.defineProperty(contents, key, property);
    if ('value' in property || 'get' in property) return this.#write(key, define);
    // As in `Object.freeze`, the value stays, and could not be swapped for a draft later.
    this.get(contents, key);
    return define();
  }

  deleteProperty(contents: Fields, key: string): boolean {
    if (!Object.hasOwn(contents, key)) return true;
    return this.#write(key, () => Reflect.deleteProperty(contents, key));
  }

  /** No object of the old state may reach the app. */
  #handOut(part: unknown, source: Key | undefined): unknown {
    const isOriginal = source !== undefined && !this.drafts.behind(part);
    return isOriginal ? this.drafts.of(part, this, source) : part;
  }

  #noteWrite(): void {
    this.drafts.wasWritten = true;
    this.markChanged();
    if (Array.isArray(this.original)) this.#trackSources();
  }

  #trackSources(): (number | undefined)[] {
    return (this.#sources ??= (this.original as unknown[]).map((_, at) => at));
  }

  #write(key: string, write: () => boolean): boolean {
    this.#noteWrite();
    const sources = this.#sources;
    if (!write()) return false;
    if (!sources) (this.#writtenKeys ??= new Set()).add(key);
    else {
      if (key !== 'length') Reflect.deleteProperty(sources, key);
      sources.length = this.contents!.length as number;
    }
    return true;
  }

  /** A call that leaves each item where it was has changed nothing. */
  #move(items: unknown[], method: Method, args: unknown[]): unknown {
    this.drafts.wasWritten = true;
    this.#trackSources();
    const result = this.#applyToBoth(items, method, args);
    if (!this.isChanged && !isInOrder(this.#sources!, this.original as unknown[]))
      this.markChanged();
    return result;
  }

  /** Does to the items' old indexes what the method does to the items. */
  #applyToBoth(items: unknown[], method: Method, args: unknown[]): unknown {
    if (method === [].sort) return this.#sort(items, args[0]);
    // An item that is copied must be one draft in both places, as it would be one object.
    if (method === [].copyWithin) for (const at of items.keys()) this.get(this.contents!, `${at}`);
    const result = method.apply(items, args);
    // The other arguments are new items, which have no old index.
    const positionCount = method === [].unshift ? 0 : method === [].splice ? 2 : Infinity;
    const sourceArgs = args.map((arg, at) => (at < positionCount ? arg : undefined));
    const removed = method.apply(this.#sources, sourceArgs);
    if (method === [].shift) return this.#handOut(result, removed as Key);
    if (method === [].splice)
      return (result as unknown[]).map((item, at) => this.#handOut(item, (removed as Key[])[at]));
    return result === items ? this.standIn : result;
  }

  #sort(items: unknown[], compare: unknown): object {
    const order = sortedOrder(this.standIn as unknown[], compare);
    const [unsorted, sources] = [items.slice(), this.#sources!];
    order.forEach((from, to) => (items[to] = unsorted[from]));
    // Holes go last.
    items.length = order.length;
    items.length = unsorted.length;
    this.#sources = Array.from(items, (_, to) => sources[order[to]!]);
    return this.standIn;
  }
}

/** The drafts of one edit. */
export class Drafts {
  /** Whether any array or plain object was written to. */
  wasWritten = false;
  readonly #drafts = new Map<unknown, Draft>();
  readonly #copied: Draft[] = [];

  constructor(readonly tangled: Tangled) {}

  /** Gives what the app may change in place of `value`. */
  of(value: unknown, parent?: Draft, key: Key = ''): unknown {
    if (!isObject(value)) return value;
    const draft = new Draft(this, value, parent, key);
    this.#drafts.set(draft.standIn, draft);
    if (!draft.contents) this.#copied.push(draft);
    return draft.standIn;
  }

  behind(standIn: unknown): Draft | undefined {
    return isObject(standIn) ? this.#drafts.get(standIn) : undefined;
  }

  /** Finds the changes that no proxy could see, such as `date.setTime(0)`. */
  noteChangedCopies(): void {
    for (const draft of this.#copied)
      if (!isExactCopy(draft.original, draft.standIn)) draft.markChanged();
  }
}
