// What the React, Vue and Svelte entries share.
import { EipcError, isError } from '../wire/errors.js';
import type { StoreOfKey } from '../client/stores/keyed-store.js';
import { ON_LOST } from '../wire/symbols.js';
import type { Store } from '../client/stores/store.js';

export type StoreState<Result> =
  | { state: 'loading' }
  | { state: 'ready'; result: Result }
  | { state: 'error'; error: Error & { code?: string | number } };

/** What `useStore` takes. A fake needs only the members that it calls. */
export interface ReadableStore<State> extends Partial<Store<State>> {
  getState(): Promise<State>;
  onStateChange(listener: (state: State) => void): () => void;
}

/** A store, or a function that gives one, such as `() => Docs.doc(id)`. */
export type StoreSource<State> =
  ReadableStore<State> | undefined | (() => ReadableStore<State> | undefined);

export const LOADING: StoreState<never> = { state: 'loading' };

/** Follows one store for all the components that show it. */
export class SharedSubscription<State> {
  snapshot: StoreState<State> = LOADING;
  private readonly listeners = new Set<() => void>();
  private stop: (() => void) | undefined;

  constructor(private readonly store: ReadableStore<State>) {}

  readonly subscribe = (listener: () => void): (() => void) => {
    this.listeners.add(listener);
    this.stop ??= this.start();
    return () => {
      this.listeners.delete(listener);
      // StrictMode, or one component taking another's place, subscribes again at once.
      queueMicrotask(() => {
        if (this.listeners.size > 0) return;
        this.stop?.();
        [this.stop, this.snapshot] = [undefined, LOADING];
      });
    };
  };

  private start(): () => void {
    const show = (snapshot: StoreState<State>): void => {
      this.snapshot = snapshot;
      for (const listener of [...this.listeners]) listener();
    };
    if (ON_LOST in this.store) {
      const store = this.store as StoreOfKey;
      const stops = [
        store[ON_LOST]((error) => show({ state: 'error', error })),
        store.subscribe((result) => show({ state: 'ready', result: result as State })),
      ];
      return () => stops.forEach((stop) => stop());
    }
    let isActive = true;
    let unsubscribe: (() => void) | undefined;
    const showFirst = (snapshot: StoreState<State>): void => {
      if (isActive && this.snapshot === LOADING) show(snapshot);
    };
    const read = async (): Promise<State> => {
      unsubscribe = this.store.onStateChange((result) => show({ state: 'ready', result }));
      return this.store.getState();
    };
    read().then(
      (result) => showFirst({ state: 'ready', result }),
      (error: Error) => showFirst({ state: 'error', error }),
    );
    return () => {
      isActive = false;
      unsubscribe?.();
    };
  }
}

const GOT_UNDEFINED = 'useStore got undefined: the page lacks that store, or its name is wrong.';

const subscriptions = new WeakMap<object, SharedSubscription<unknown>>();

/** By message. Each stands for a store that the page lacks, since a hook cannot be skipped. */
const absentStores = new Map<string, ReadableStore<unknown>>();

function absentStore(message: string): ReadableStore<unknown> {
  const fail = (): never => {
    throw new EipcError('NOT_EXPOSED', message);
  };
  if (!absentStores.has(message))
    absentStores.set(message, { getState: fail, onStateChange: fail });
  return absentStores.get(message)!;
}

function storeIn(source: StoreSource<unknown>): ReadableStore<unknown> | undefined {
  // A member of an absent interface is a function too.
  if (typeof source !== 'function' || 'onStateChange' in source) return source as never;
  try {
    return source();
  } catch (error) {
    if (isError(error, 'NOT_EXPOSED')) return absentStore(error.message);
    throw error;
  }
}

export function subscriptionTo(source: StoreSource<unknown>): SharedSubscription<unknown> {
  const found = storeIn(source);
  const store = found === undefined ? absentStore(GOT_UNDEFINED) : found;
  if (typeof store?.onStateChange !== 'function')
    throw new TypeError('useStore takes a [Store], such as Notes.all or Notes.one(id).');
  // Every copy of a store that withOptions makes has this same function.
  const key = store.onStateChange;
  if (!subscriptions.has(key)) subscriptions.set(key, new SharedSubscription(store));
  return subscriptions.get(key)!;
}

/** Gives `last` again where the selected value is the same, so that nothing renders. */
export function select(
  next: StoreState<unknown>,
  selector: ((state: unknown) => unknown) | undefined,
  last: StoreState<unknown>,
): StoreState<unknown> {
  if (next.state !== 'ready') return next;
  const result = selector ? selector(next.result) : next.result;
  return last.state === 'ready' && Object.is(last.result, result)
    ? last
    : { state: 'ready', result };
}
