// A state that can be changed in place, and copies only the parts that are reached. Immer and
// Mutative hand out the original of a Date or of bytes, where a change would go unseen.
import { isObject, isPlainObject, type Fields } from '../wire/objects.js';
import { copyOf } from './capture.js';
import type { Tangled } from './same.js';

type Method = (...args: unknown[]) => unknown;

/** Through a proxy, these would make a draft of every item that they move along. */
const SLIDING_METHODS = new Set<unknown>([[].shift, [].unshift, [].splice]);

/** One part of the old state, and the handler of the proxy that stands for it. */
export class Draft implements ProxyHandler<Fields> {
  /** What it holds now: the original itself, until it is written to or a part of it is reached. */
  current: object;
  readonly depth: number;

  constructor(
    private readonly drafts: Drafts,
    readonly original: object,
    readonly parent: Draft | undefined,
    /** Where the original stands in its parent, unless that is an array. */
    readonly key: string,
  ) {
    this.current = original;
    this.depth = parent ? parent.depth + 1 : 0;
  }

  get(copy: Fields, key: string): unknown {
    const part = copy[key];
    if (SLIDING_METHODS.has(part) && Array.isArray(copy))
      return this.#sliding(copy, part as Method);
    if (!this.drafts.isOriginal(part) || !Object.hasOwn(copy, key)) return part;
    this.current = copy;
    return (copy[key] = this.drafts.of(part, this, key));
  }

  getOwnPropertyDescriptor(copy: Fields, key: string): PropertyDescriptor | undefined {
    this.get(copy, key);
    return Reflect.getOwnPropertyDescriptor(copy, key);
  }

  set(copy: Fields, key: string, value: unknown): boolean {
    return Reflect.set(this.#written(copy, [value]), key, value);
  }

  defineProperty(copy: Fields, key: string, property: PropertyDescriptor): boolean {
    return Reflect.defineProperty(this.#written(copy, [property.value]), key, property);
  }

  deleteProperty(copy: Fields, key: string): boolean {
    return Reflect.deleteProperty(this.#written(copy, []), key);
  }

  #sliding(copy: Fields, method: Method): Method {
    const { drafts } = this;
    const handOut = (item: unknown): unknown =>
      drafts.isOriginal(item) ? drafts.of(item, this) : item;
    return (...args) => {
      const removed = method.apply(this.#written(copy, args), args);
      return method === [].splice ? (removed as unknown[]).map(handOut) : handOut(removed);
    };
  }

  #written(copy: Fields, values: unknown[]): Fields {
    this.drafts.noteWrite(values);
    return (this.current = copy);
  }
}

/** The drafts of one edit. */
export class Drafts {
  /** Whether any array or plain object was written to. */
  wasWritten = false;
  readonly #drafts = new Map<unknown, Draft>();
  readonly #given = new Set<unknown>();

  constructor(private readonly tangled: Tangled) {}

  /** Gives what the app may change in place of `value`. */
  of(value: unknown, parent?: Draft, key = ''): unknown {
    if (!isObject(value)) return value;
    const draft = new Draft(this, value, parent, key);
    const isArray = Array.isArray(value);
    const standIn =
      (isArray || isPlainObject(value)) && !this.tangled.has(value)
        ? new Proxy((isArray ? value.slice() : { ...value }) as Fields, draft)
        : (draft.current = copyOf(value) as object);
    this.#drafts.set(standIn, draft);
    return standIn;
  }

  noteWrite(values: unknown[]): void {
    this.wasWritten = true;
    for (const value of values) if (isObject(value)) this.#given.add(value);
  }

  /** For what a draft holds: whether it is of the old state, and so must not reach the app. */
  isOriginal(part: unknown): boolean {
    return isObject(part) && !this.#drafts.has(part) && !this.#given.has(part);
  }

  behind(standIn: unknown): Draft | undefined {
    return this.#drafts.get(standIn);
  }
}
