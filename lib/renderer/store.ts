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
  private state: unknown;
  private version = 0;
  private announcedVersion = 0;
  private isResyncing = false;
  private wasRead = false;

  constructor(
    private readonly client: Client,
    private readonly member: Member,
  ) {}

  view(options: CallOptions): Store<unknown> {
    const { client, member } = this;
    return {
      getState: () =>
        new Promise((resolve, reject) => {
          this.follow(true);
          client.request(member, [], options, {
            resolve: (read) => resolve(this.take(read as Versioned)),
            reject,
          });
        }),
      getStateSync: () => {
        this.follow(true);
        return this.take(client.requestSync(member, [], options) as Versioned);
      },
      onStateChange: (listener) => {
        if (!client.stores.has(member.route)) client.post([WATCH, member.route]);
        this.follow(false);
        return client.listen(member.route, listener);
      },
    };
  }

  private follow(isRead: boolean): void {
    this.wasRead ||= isRead;
    this.client.attach();
    this.client.stores.set(this.member.route, this.onUpdate);
  }

  /** An older state never replaces a newer one. */
  private take([version, state]: Versioned): unknown {
    if (version > this.version) [this.version, this.state] = [version, adopt(state, this.state)];
    return this.state;
  }

  private announce(): void {
    if (this.announcedVersion === this.version) return;
    this.announcedVersion = this.version;
    this.client.emit(this.member.route, [this.state]);
  }

  private readonly onUpdate = (message: Message): void => {
    if (message[0] === STATE) {
      this.take([message[2], message[3]]);
    } else if (message[0] === PATCH && message[3] === this.version) {
      [this.version, this.state] = [message[2], applyPatch(this.state, message[4], adopt)];
    } else if (message[0] === STALE) {
      return this.wasRead || this.version ? this.resync() : undefined;
    } else if ((message[2] as number) > this.version) {
      return this.resync();
    }
    this.announce();
  };

  /** A failed read leaves the last state. Main sends the next update whole, which heals it. */
  private resync(): void {
    const { client, member } = this;
    client.post([WATCH, member.route]);
    if (this.isResyncing || !client.hasListeners(member.route)) return;
    this.isResyncing = true;
    client.request(
      member,
      [],
      {},
      {
        resolve: (read) => {
          this.isResyncing = false;
          this.take(read as Versioned);
          this.announce();
        },
        reject: () => (this.isResyncing = false),
      },
    );
  }
}
