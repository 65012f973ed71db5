import {
  LOADING,
  select,
  subscriptionTo,
  type StoreSource,
  type StoreState,
} from '../renderer/shared-subscription.js';

/** Svelte's `Readable`. Its listener is called at once, as `derived` and `get` need. */
export interface SvelteStore<Result> {
  subscribe(listener: (state: StoreState<Result>) => void): () => void;
}

/** A store for Svelte's `$`, `derived` and `get`. With a selector, it changes only when the selected value does. */
export function useStore<State>(store: StoreSource<State>): SvelteStore<State>;
export function useStore<State, Selected>(
  store: StoreSource<State>,
  selector: (state: State) => Selected,
): SvelteStore<Selected>;
export function useStore(
  store: StoreSource<unknown>,
  selector?: (state: unknown) => unknown,
): SvelteStore<unknown> {
  const subscription = subscriptionTo(store);
  return {
    subscribe(listener) {
      let shown = select(subscription.snapshot, selector, LOADING);
      const stop = subscription.subscribe(() => {
        const next = select(subscription.snapshot, selector, shown);
        if (next !== shown) listener((shown = next));
      });
      listener(shown);
      return stop;
    },
  };
}
