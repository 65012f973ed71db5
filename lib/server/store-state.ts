import { diff } from '../values/diff.js';
import type { StateCodec } from '../values/state-codec.js';
import type { Encoded } from '../wire/messages.js';
import { isObject } from '../wire/objects.js';

/** No leaf takes less on the wire. */
const LEAF_BYTES = 2;

/** Roughly what structured clone makes of a value, counted no further than `ceiling`. */
function wireBytes(value: unknown, ceiling: number): number {
  const parts = [value];
  const seen = new Set<unknown>();
  let bytes = 0;
  while (parts.length > 0 && bytes <= ceiling) {
    const part = parts.pop();
    bytes += LEAF_BYTES + (typeof part === 'string' ? part.length : 0);
    if (!isObject(part) || seen.has(part)) continue;
    seen.add(part);
    if ('byteLength' in part && typeof part.byteLength === 'number') bytes += part.byteLength;
    else if (Symbol.iterator in part) for (const item of part as unknown[]) parts.push(item);
    else for (const entry of Object.entries(part)) parts.push(...entry);
  }
  return bytes;
}

/** One version of a store. It is main's own copy, so the app may go on changing what it gave. */
export class StoreState {
  #value: { current: unknown } | undefined;
  #encoded: Encoded | undefined;
  /** Of the last state that was encoded whole. */
  #leafCount: number;

  private constructor(
    private readonly codec: StateCodec,
    readonly version: number,
    /** False if it may hold a cycle or a shared part, which the page cannot take apart. */
    readonly isTree: boolean,
    leafCount: number,
  ) {
    this.#leafCount = leafCount;
  }

  static of(codec: StateCodec, version: number, isTree: boolean, encoded: Encoded): StoreState {
    const state = new StoreState(codec, version, isTree, encoded.leaves.length);
    state.#encoded = encoded;
    return state;
  }

  edited(version: number, isTree: boolean, value: unknown): StoreState {
    const state = new StoreState(this.codec, version, isTree && this.isTree, this.#leafCount);
    state.#value = { current: value };
    return state;
  }

  get value(): unknown {
    return (this.#value ??= { current: this.codec.decode(this.encoded) }).current;
  }

  /** Encoded once, however many pages read it. */
  get encoded(): Encoded {
    this.#encoded ??= this.codec.encode(this.value);
    this.#leafCount = this.#encoded.leaves.length;
    return this.#encoded;
  }

  /** The leaves of a `STATE` message. */
  get whole(): Encoded {
    const { leaves, bytes } = this.encoded;
    return { leaves: [this.version, this.isTree as unknown].concat(leaves), bytes };
  }

  /** The leaves of a `PATCH` message, unless the whole state is smaller. */
  patchFrom(previous: StoreState): Encoded | undefined {
    const areTrees = previous.isTree && this.isTree;
    const patch = diff(previous.value, this.value, areTrees ? undefined : this.codec.tangled);
    const bytes = wireBytes(patch, Infinity);
    const isSurelySmaller = bytes <= this.#leafCount * LEAF_BYTES;
    if (!isSurelySmaller && wireBytes(this.encoded.leaves, bytes) < bytes) return undefined;
    return { leaves: [this.version, this.isTree, previous.version, ...patch], bytes };
  }
}
