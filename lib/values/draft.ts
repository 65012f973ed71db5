// A state that can be changed in place, and copies only the parts that are reached. Immer and
// Mutative hand out the original of a Date or of bytes, where a change would go unseen.
import { isObject, isPlainObject, put, type Fields } from '../wire/objects.js';
import { copyOf } from './capture.js';
import type { Tangled } from './same.js';

interface Draft {
  original: Fields;
  /** A shallow copy, in which each part that has been reached is a draft too. */
  copy: Fields;
}

function isUntouched({ original, copy }: Draft): boolean {
  if (Array.isArray(copy))
    return (
      copy.length === original.length &&
      copy.findIndex((item, at) => !Object.is(item, original[at]) || !(at in copy)) < 0
    );
  const keys = Object.keys(copy);
  const oldKeys = Object.keys(original);
  return (
    keys.length === oldKeys.length &&
    keys.every((key, at) => key === oldKeys[at] && Object.is(copy[key], original[key]))
  );
}

/** The drafts of one edit. */
export class Drafts {
  readonly #drafts = new Map<unknown, Draft>();

  constructor(private readonly tangled: Tangled) {}

  of(value: unknown): unknown {
    if (!isObject(value)) return value;
    const isArray = Array.isArray(value);
    if ((!isArray && !isPlainObject(value)) || this.tangled.has(value)) return copyOf(value);
    const original = value as Fields;
    const copy = (isArray ? value.slice() : { ...original }) as Fields;
    const reach = (key: string | symbol): unknown => {
      const part = copy[key as string];
      if (isObject(part) && part === original[key as string] && Object.hasOwn(copy, key))
        put(copy, key as string, this.of(part));
      return copy[key as string];
    };
    const draft = new Proxy(copy, {
      get: (_, key) => reach(key),
      getOwnPropertyDescriptor(_, key) {
        reach(key);
        return Reflect.getOwnPropertyDescriptor(copy, key);
      },
    });
    this.#drafts.set(draft, { original, copy });
    return draft;
  }

  originalOf(value: unknown): unknown {
    return this.#drafts.get(value)?.original;
  }

  /** What a draft holds now, one level deep: the original itself, if nothing in it was reached. */
  open(value: unknown): unknown {
    const draft = this.#drafts.get(value);
    if (!draft) return value;
    return isUntouched(draft) ? draft.original : draft.copy;
  }
}
