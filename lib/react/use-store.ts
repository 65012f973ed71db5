import { useMemo, useRef, useSyncExternalStore } from 'react';
import { followerOf, LOADING, select, type StoreState } from '../renderer/follower.js';
import type { Store } from '../renderer/store.js';

const getLoading = (): StoreState<never> => LOADING;

/** Shows a store. With a selector, the component renders only when the selected value changes. */
export function useStore<State>(store: Store<State> | undefined): StoreState<State>;
export function useStore<State, Selected>(
  store: Store<State> | undefined,
  selector: (state: State) => Selected,
): StoreState<Selected>;
export function useStore(
  store: Store<unknown> | undefined,
  selector?: (state: unknown) => unknown,
): StoreState<unknown> {
  const follower = followerOf(store);
  const shown = useRef<{ follower: unknown; state: StoreState<unknown> }>(undefined);
  const getSnapshot = useMemo(() => {
    let source: StoreState<unknown> | undefined;
    let selected: StoreState<unknown>;
    return () => {
      if (source === follower.snapshot) return selected;
      const last = shown.current?.follower === follower ? shown.current.state : LOADING;
      // A hidden <Activity> stops following. It keeps what it showed until it has read again.
      selected = follower.snapshot === LOADING ? last : select(follower.snapshot, selector, last);
      source = follower.snapshot;
      shown.current = { follower, state: selected };
      return selected;
    };
  }, [follower, selector]);
  return useSyncExternalStore(follower.subscribe, getSnapshot, getLoading);
}
