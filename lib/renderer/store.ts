import type { CallOptions } from '../wire/cancellation.js';
import { PATCH, STALE, STATE, WATCH, type Message } from '../wire/messages.js';
import { isObject, isPlainObject, put, type Fields } from '../wire/objects.js';
import { applyPatch, isSameLeaf } from '../wire/patch.js';
import type { Client, Member } from './client.js';

/** State that main keeps. It is frozen, and a part that did not change keeps its identity. */
export interface Store<State> {
  getState(): Promise<State>;
  getStateSync(): State;
  /** Gives the function that unsubscribes. */
  onStateChange(listener: (state: State) => void): () => void;
}

type Versioned = [version: number, state: unknown];

/**
 * Puts the parts of `before` in the place of their equals in `value`, and freezes the result:
 * later patches build on it, so a change made by the page would corrupt every later state.
 */
function adopt(value: unknown, before?: unknown, seen = new Map<object, unknown>()): unknown {
  const isArray = Array.isArray(value);
  if (!isArray && !isPlainObject(value)) return isSameLeaf(value, before) ? before : value;
  if (seen.has(value)) return seen.get(value);
  seen.set(value, value);
  const fields = value as Fields;
  const old = (isArray ? Array.isArray(before) : isPlainObject(before))
    ? (before as Fields)
    : undefined;
  const keys = Object.keys(fields);
  const oldKeys = old && Object.keys(old);
  let isSame = keys.length === oldKeys?.length && (!isArray || fields.length === old!.length);
  keys.forEach((key, at) => {
    const oldPart = old && Object.hasOwn(old, key) ? old[key] : undefined;
    if (isObject(fields[key])) put(fields, key, adopt(fields[key], oldPart, seen));
    isSame &&= key === oldKeys![at] && Object.is(fields[key], oldPart);
  });
  if (isSame) seen.set(value, old);
  return isSame ? old : Object.freeze(value);
}

/** The page's copy of one store. */
export class Mirror {
  #state: unknown;
  #version = 0;
  #announcedVersion = 0;
  #hasFailed = false;
  #wasRead = false;
  /** Resyncs asked for since the one under way began, that one included. */
  #resyncsDue = 0;

  constructor(
    private readonly client: Client,
    private readonly member: Member,
  ) {}

  view(options: CallOptions): Store<unknown> {
    return {
      // By the time the caller resumes, an update may have followed the reply.
      getState: () => this.#read(options).then(() => this.#state),
      getStateSync: () => {
        this.#follow(true);
        this.#takeRead(this.client.requestSync(this.member, [], options));
        return this.#state;
      },
      onStateChange: this.#listen,
    };
  }

  readonly #listen = (listener: (state: unknown) => void): (() => void) => {
    const { client, member } = this;
    if (!client.stores.has(member.route)) client.post([WATCH, member.route]);
    this.#follow(false);
    return client.listen(member.route, listener);
  };

  #follow(isRead: boolean): void {
    this.#wasRead ||= isRead;
    this.client.attach();
    this.client.stores.set(this.member.route, this.#onUpdate);
  }

  #read(options: CallOptions): Promise<void> {
    this.#follow(true);
    return new Promise((resolve, reject) =>
      this.client.request(this.member, [], options, {
        resolve: (read) => resolve(this.#takeRead(read)),
        reject: (error) => {
          this.#hasFailed = true;
          reject(error);
        },
      }),
    );
  }

  /** Listeners hear of a read only if it is news, and never in the middle of a sync one. */
  #takeRead(read: unknown): void {
    const [before, hadOutcome] = [this.#state, this.#version > 0 || this.#hasFailed];
    this.#take(...(read as Versioned));
    if (hadOutcome && !Object.is(before, this.#state))
      void Promise.resolve().then(() => this.#announce());
  }

  /** An older state never replaces a newer one. */
  #take(version: number, state: unknown): void {
    if (version > this.#version)
      [this.#version, this.#state] = [version, adopt(state, this.#state)];
  }

  #announce(): void {
    if (this.#announcedVersion === this.#version) return;
    this.#announcedVersion = this.#version;
    this.client.emit(this.member.route, [this.#state]);
  }

  readonly #onUpdate = (message: Message): void => {
    if (message[0] === STALE) {
      if (this.#wasRead || this.#version > 0) void this.#resync();
      return;
    }
    if (message[0] === STATE) {
      this.#take(message[2], message[3]);
    } else if (message[0] === PATCH && message[2] > this.#version) {
      if (message[3] !== this.#version) return void this.#resync();
      [this.#version, this.#state] = [message[2], applyPatch(this.#state, message[4], adopt)];
    }
    this.#announce();
  };

  async #resync(): Promise<void> {
    const { client, member } = this;
    client.post([WATCH, member.route]);
    if (!client.hasListeners(member.route) || ++this.#resyncsDue > 1) return;
    for (; this.#resyncsDue > 0; this.#resyncsDue = Math.min(this.#resyncsDue - 1, 1)) {
      // A failed read leaves the last state. Main sends the next update whole, which heals it.
      await this.#read({}).then(
        () => this.#announce(),
        () => {},
      );
    }
  }
}
