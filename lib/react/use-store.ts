import * as React from 'react';
import {
  subscriptionTo,
  LOADING,
  select,
  type StoreSource,
  type StoreState,
} from '../renderer/shared-subscription.js';

const getLoading = (): StoreState<never> => LOADING;

/** Shows a store. With a selector, the component renders only when the selected value changes. */
export function useStore<State>(store: StoreSource<State>): StoreState<State>;
export function useStore<State, Selected>(
  store: StoreSource<State>,
  selector: (state: State) => Selected,
): StoreState<Selected>;
export function useStore(
  store: StoreSource<unknown>,
  selector?: (state: unknown) => unknown,
): StoreState<unknown> {
  // Not imported by name, which would fail an older React's build with no word of the cause.
  const { useMemo, useRef, useSyncExternalStore, version } = React;
  if (!useSyncExternalStore)
    throw new Error(`eipc/react needs React 18 or later, and this is ${version}.`);
  const subscription = subscriptionTo(store);
  const shown = useRef<{ subscription: unknown; state: StoreState<unknown> }>(undefined);
  const getSnapshot = useMemo(() => {
    let source: StoreState<unknown> | undefined;
    let selected: StoreState<unknown>;
    return () => {
      if (source === subscription.snapshot) return selected;
      const last = shown.current?.subscription === subscription ? shown.current.state : LOADING;
      // A hidden <Activity> stops following. It keeps what it showed until it has read again.
      selected =
        subscription.snapshot === LOADING ? last : select(subscription.snapshot, selector, last);
      source = subscription.snapshot;
      shown.current = { subscription, state: selected };
      return selected;
    };
  }, [subscription, selector]);
  return useSyncExternalStore(subscription.subscribe, getSnapshot, getLoading);
}
