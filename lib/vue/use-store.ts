import * as Vue from 'vue';
import {
  subscriptionTo,
  LOADING,
  select,
  type StoreSource,
  type StoreState,
} from '../renderer/shared-subscription.js';

export type StoreRef<Result> = Readonly<Vue.ShallowRef<StoreState<Result>>>;

/**
 * Shows a store, until the component or effect scope ends. With a selector, the ref changes only
 * when the selected value does. The selector, and a function that gives the store, may read other refs.
 */
export function useStore<State>(store: StoreSource<State>): StoreRef<State>;
export function useStore<State, Selected>(
  store: StoreSource<State>,
  selector: (state: State) => Selected,
): StoreRef<Selected>;
export function useStore(
  store: StoreSource<unknown>,
  selector?: (state: unknown) => unknown,
): StoreRef<unknown> {
  // Not imported by name, which would fail an older Vue's build with no word of the cause.
  const { computed, shallowRef, watch, watchSyncEffect, version } = Vue;
  if (!watchSyncEffect) throw new Error(`eipc/vue needs Vue 3.3 or later, and this is ${version}.`);
  const subscription = computed(() => subscriptionTo(store));
  const changes = shallowRef(0);
  watch(
    subscription,
    (followed, _, onCleanup) => onCleanup(followed.subscribe(() => changes.value++)),
    {
      immediate: true,
      flush: 'sync',
    },
  );
  let last: StoreState<unknown> = LOADING;
  const shown = shallowRef<StoreState<unknown>>(last);
  watchSyncEffect(() => {
    void changes.value;
    last = select(subscription.value.snapshot, selector, last);
    shown.value = last;
  });
  return shown;
}
