import * as Vue from 'vue';
import {
  subscriptionTo,
  LOADING,
  select,
  type ReadableStore,
  type StoreState,
} from '../renderer/shared-subscription.js';

export type StoreRef<Result> = Readonly<Vue.ShallowRef<StoreState<Result>>>;

/**
 * Shows a store, until the component or effect scope ends. With a selector, the ref changes only
 * when the selected value does. The selector may read other refs.
 */
export function useStore<State>(store: ReadableStore<State> | undefined): StoreRef<State>;
export function useStore<State, Selected>(
  store: ReadableStore<State> | undefined,
  selector: (state: State) => Selected,
): StoreRef<Selected>;
export function useStore(
  store: ReadableStore<unknown> | undefined,
  selector?: (state: unknown) => unknown,
): StoreRef<unknown> {
  // Not imported by name, which would fail an older Vue's build with no word of the cause.
  const { getCurrentScope, onScopeDispose, shallowRef, watchSyncEffect, version } = Vue;
  if (!watchSyncEffect) throw new Error(`eipc/vue needs Vue 3.3 or later, and this is ${version}.`);
  const subscription = subscriptionTo(store);
  const snapshot = shallowRef(subscription.snapshot);
  const unsubscribe = subscription.subscribe(() => (snapshot.value = subscription.snapshot));
  if (getCurrentScope()) onScopeDispose(unsubscribe);
  let last: StoreState<unknown> = LOADING;
  const shown = shallowRef<StoreState<unknown>>(last);
  watchSyncEffect(() => {
    last = select(snapshot.value, selector, last);
    shown.value = last;
  });
  return shown;
}
