import { getCurrentScope, onScopeDispose, shallowRef, watchSyncEffect, type ShallowRef } from 'vue';
import { followerOf, LOADING, select, type StoreState } from '../renderer/follower.js';
import type { Store } from '../renderer/store.js';

export type StoreRef<Result> = Readonly<ShallowRef<StoreState<Result>>>;

/**
 * Shows a store, until the component or effect scope ends. With a selector, the ref changes only
 * when the selected value does. The selector may read other refs.
 */
export function useStore<State>(store: Store<State> | undefined): StoreRef<State>;
export function useStore<State, Selected>(
  store: Store<State> | undefined,
  selector: (state: State) => Selected,
): StoreRef<Selected>;
export function useStore(
  store: Store<unknown> | undefined,
  selector?: (state: unknown) => unknown,
): StoreRef<unknown> {
  const follower = followerOf(store);
  const snapshot = shallowRef(follower.snapshot);
  const unsubscribe = follower.subscribe(() => (snapshot.value = follower.snapshot));
  if (getCurrentScope()) onScopeDispose(unsubscribe);
  let last: StoreState<unknown> = LOADING;
  const shown = shallowRef<StoreState<unknown>>(last);
  watchSyncEffect(() => {
    last = select(snapshot.value, selector, last);
    shown.value = last;
  });
  return shown;
}
