import { useStore, type StoreState } from 'eipc/react';
import type { Store } from 'eipc/renderer';
import * as api from '../renderer/Player.js';

const MISSING = { state: 'missing' } as const;

type Hook<State> = () => StoreState<State> | typeof MISSING;

function hookFor<State>(find: () => Store<State> | undefined): Hook<State> {
  return () => {
    const store = find();
    const state = useStore(store);
    return store ? state : MISSING;
  };
}

export type { CurrentStoreState, RankStoreState } from '../Player.eipc.js';
export const useCurrentStore = hookFor(() => api.Deck?.currentStore);
export const useRankStore = hookFor(() => api.Hidden?.rankStore);
