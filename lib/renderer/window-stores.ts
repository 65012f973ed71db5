// The bridge copies each state of a store on `window[module]`. This gives the parts their identity back.
import {
  KeyedViews,
  type KeyedStore,
  type KeySource,
  type StoreOfKey,
} from '../client/stores/keyed-store.js';
import { KEYED_STORES, ON_LOST } from '../wire/symbols.js';
import { seal } from '../client/stores/seal.js';
import {
  StoreView,
  type Cause,
  type Source,
  type SourceListener,
  type Store,
} from '../client/stores/store.js';
import { reuse } from '../values/state/diff.js';
import type { CallOptions } from '../wire/cancellation.js';
import { derived } from '../wire/manifest.js';
import type { Fields } from '../wire/objects.js';
import { cancellable } from './cancellable.js';

class BridgedSource implements Source {
  protected listener!: SourceListener;
  #held: unknown;

  constructor(
    protected readonly store: Store<unknown>,
    private readonly label: string,
  ) {}

  follow(listener: SourceListener): void {
    this.listener = listener;
    this.store.onStateChange((state) => this.take(state, 'update'));
  }

  async read(options: CallOptions): Promise<void> {
    this.take(await cancellable(this.store.getState(), options, this.label), 'read');
  }

  readSync(): unknown {
    return this.take(this.store.getStateSync(), 'syncRead');
  }

  protected take(state: unknown, cause: Cause): unknown {
    this.#held = seal(reuse(this.#held, state));
    this.listener.onState(this.#held, cause);
    return this.#held;
  }
}

class BridgedKey extends BridgedSource implements KeySource {
  #stops: (() => void)[] | undefined;

  override follow(listener: SourceListener): void {
    this.listener = listener;
  }

  askForUpdates(onLost: (error: Error) => void): void {
    this.#stops ??= [
      (this.store as StoreOfKey)[ON_LOST](onLost),
      this.store.onStateChange((state) => this.take(state, 'update')),
    ];
  }

  close(): void {
    for (const stop of this.#stops ?? []) stop();
  }
}

/** Gives an interface's stores with some options, by each name that they have. */
export function adaptStores(
  name: string,
  api: Fields,
): (options: CallOptions) => Map<string, unknown> {
  const views = new Map<unknown, StoreView | KeyedViews>();
  const owners = new Map<string, unknown>();
  for (const key of (Reflect.get(api, KEYED_STORES) ?? []) as string[]) {
    const storeOf = api[key] as KeyedStore;
    views.set(key, new KeyedViews((each) => new BridgedKey(storeOf(each), `${name}.${key}`)));
    owners.set(key, key).set(derived.store(key), key);
  }
  for (const [key, store] of Object.entries(api as Record<string, Store<unknown> | undefined>)) {
    if (!store?.onStateChange) continue;
    if (!views.has(store))
      views.set(store, new StoreView(new BridgedSource(store, `${name}.${key}`)));
    owners.set(key, store);
  }
  return (options) => {
    const stores = new Map([...views].map(([owner, view]) => [owner, view.with(options)]));
    return new Map([...owners].map(([key, owner]) => [key, stores.get(owner)]));
  };
}
