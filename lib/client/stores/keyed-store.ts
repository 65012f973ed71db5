// A keyed store is one ordinary store for each key, of which the page keeps only those in use.
import type { CallOptions } from '../../wire/cancellation.js';
import { isObject } from '../../wire/objects.js';
import { Listeners, report } from '../listeners.js';
import { StoreView, type Source, type Store } from './store.js';
import { ON_LOST } from '../../wire/symbols.js';

export interface StoreOfKey extends Store<unknown> {
  [ON_LOST](listener: (error: Error) => void): () => void;
}

/** Gives the store of a key. */
export type KeyedStore = (key: unknown) => StoreOfKey;

/** Main's state of one key. */
export interface KeySource extends Source {
  /** From now on, a read that passes makes main send the key's updates. */
  askForUpdates(onLost: (error: Error) => void): void;
  close(): void;
}

/** A key that has a listener, or a read or an optimistic change under way. */
interface OpenKey {
  source: KeySource;
  view: StoreView;
  lost: Listeners;
  users: number;
}

/** Main refuses every object alike. One made while a component renders must not be a new key each time. */
const NOT_A_KEY = {};

/** Gives the same object for the same key, for as long as anyone could tell. */
function cached(make: KeyedStore): KeyedStore {
  const stores = new Map<unknown, WeakRef<StoreOfKey>>();
  const collected = new FinalizationRegistry(
    (key) => stores.get(key)?.deref() ?? stores.delete(key),
  );
  return (given) => {
    const key = isObject(given) ? NOT_A_KEY : given;
    const known = stores.get(key)?.deref();
    if (known) return known;
    const store = make(key);
    stores.set(key, new WeakRef(store));
    collected.register(store, key);
    return store;
  };
}

export class KeyedViews {
  readonly #open = new Map<unknown, OpenKey>();
  readonly #plain = cached((key) => this.#storeOf(key));

  constructor(private readonly sourceOf: (key: unknown) => KeySource) {}

  with(options: CallOptions): KeyedStore {
    if (!options.signal && options.timeout === undefined) return this.#plain;
    return cached((key) => {
      const plain = this.#plain(key);
      // Its own `subscribe` keeps `plain`, whose `onStateChange` all hooks know this key by.
      return { ...plain, ...this.#reads(key, options), subscribe: (each) => plain.subscribe(each) };
    });
  }

  #storeOf(key: unknown): StoreOfKey {
    const listen = (add: (open: OpenKey) => () => void): (() => void) => {
      const [open, release] = this.#use(key);
      try {
        open.source.askForUpdates((error) => this.#lose(open, error));
        const stop = add(open);
        return () => (stop(), release());
      } catch (error) {
        release();
        throw error;
      }
    };
    return {
      ...this.#reads(key, {}),
      onStateChange: (listener) => listen(({ view }) => view.followChanges(listener)),
      subscribe: (listener) => listen(({ view }) => view.followStates(listener, () => {})),
      [ON_LOST]: (listener) => listen(({ lost }) => lost.add(listener)),
      optimistic: (change, until) => {
        const [{ view }, release] = this.#use(key);
        void Promise.resolve(until).then(release, release);
        return view.with({}).optimistic(change, until);
      },
    };
  }

  #reads(key: unknown, options: CallOptions): Pick<Store<unknown>, 'getState' | 'getStateSync'> {
    return {
      getState: () => {
        const [{ view }, release] = this.#use(key);
        return view.with(options).getState().finally(release);
      },
      getStateSync: () => {
        const [{ view }, release] = this.#use(key);
        release();
        return view.with(options).getStateSync();
      },
    };
  }

  #lose({ view, lost }: OpenKey, error: Error): void {
    view.forget();
    if (lost.isEmpty) report(error);
    else lost.emit([error]);
  }

  /** The release waits for a microtask, since StrictMode and a re-run effect come back at once. */
  #use(key: unknown): [OpenKey, release: () => void] {
    if (!this.#open.has(key)) {
      const source = this.sourceOf(key);
      this.#open.set(key, { source, view: new StoreView(source), lost: new Listeners(), users: 0 });
    }
    const open = this.#open.get(key)!;
    let isUsing = true;
    const leave = (): void => {
      if (!isUsing) return;
      isUsing = false;
      if (--open.users > 0) return;
      this.#open.delete(key);
      open.source.close();
    };
    open.users++;
    return [open, () => void Promise.resolve().then(leave)];
  }
}
