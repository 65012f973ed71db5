import { copyOf } from '../../values/capture.js';
import { diff } from '../../values/state/diff.js';
import type { StateCodec } from '../../values/state/state-codec.js';
import { wireBytes } from '../../values/state/wire-size.js';
import { applyPatch } from '../../values/state/patch.js';
import { PATCH, type Encoded, type Received } from '../../wire/messages.js';
import { isObject } from '../../wire/objects.js';

/** A patch this small is not worth weighing against the state. */
const SMALL_PATCH_BYTES = 64;

// A page can go from one process to another, whose versions must not repeat those it holds.
let clock = Date.now() * 1000;

/** One clock numbers the versions of all stores, and says when each read began. */
export const tick = (): number => ++clock;

/** One version of a store. It is main's own copy, so the app may go on changing what it gave. */
export class StoreState {
  #value: { current: unknown } | undefined;
  #encoded: Encoded | undefined;
  #whole: Encoded | undefined;
  /** How a utility process got here from its last state. */
  #received: { base: number; patch: Encoded } | undefined;

  private constructor(
    private readonly codec: StateCodec,
    readonly version: number,
    /** False if it may hold a cycle or a shared part, which the page cannot take apart. */
    readonly isTree: boolean,
  ) {}

  static of(codec: StateCodec, version: number, isTree: boolean, encoded: Encoded): StoreState {
    const state = new StoreState(codec, version, isTree);
    state.#encoded = encoded;
    return state;
  }

  /** For a state or a patch from a utility process, which has checked it. */
  static received(codec: StateCodec, message: Received, last: StoreState | undefined): StoreState {
    const leaves = message.leaves.slice(message.start, message.end);
    const [version, isTree, base] = leaves as [number, boolean, number];
    const state = new StoreState(codec, version, isTree);
    if (message.type === PATCH) {
      state.#value = { current: applyPatch(last!.value, leaves.slice(3)) };
      state.#received = { base, patch: { leaves, bytes: 0 } };
    } else state.#encoded = { leaves: leaves.slice(2), bytes: 0 };
    return state;
  }

  edited(version: number, isTree: boolean, value: unknown): StoreState {
    const state = new StoreState(this.codec, version, isTree && this.isTree);
    state.#value = { current: value };
    return state;
  }

  get value(): unknown {
    return (this.#value ??= { current: this.codec.decode(this.encoded) }).current;
  }

  /** Encoded once, however many pages read it. */
  get encoded(): Encoded {
    return (this.#encoded ??= this.codec.encode(this.value));
  }

  /** One that shares nothing with this state. */
  copy(): unknown {
    const { leaves, bytes } = this.encoded;
    const own = leaves.map((leaf) => (isObject(leaf) ? copyOf(leaf) : leaf));
    return this.codec.decode({ leaves: own, bytes });
  }

  /** The leaves of a `STATE` message. */
  get whole(): Encoded {
    const { leaves, bytes } = this.encoded;
    return (this.#whole ??= {
      leaves: [this.version, this.isTree as unknown].concat(leaves),
      bytes,
    });
  }

  /** The leaves of a `PATCH` message, unless the whole state is smaller. */
  patchFrom(previous: StoreState): Encoded | undefined {
    if (this.#received?.base === previous.version) return this.#received.patch;
    const areTrees = previous.isTree && this.isTree;
    const patch = diff(previous.value, this.value, areTrees ? undefined : this.codec.tangled);
    const bytes = wireBytes(patch, Infinity, 'withKeys');
    if (this.#isSmallerThan(bytes)) return undefined;
    return { leaves: [this.version, this.isTree, previous.version, ...patch], bytes };
  }

  /** A look at the start of the state mostly settles this, so that an edit need not encode it. */
  #isSmallerThan(bytes: number): boolean {
    if (bytes <= SMALL_PATCH_BYTES || wireBytes(this.value, bytes, 'noKeys') >= bytes) return false;
    return wireBytes(this.encoded.leaves, bytes, 'withKeys') < bytes;
  }
}
