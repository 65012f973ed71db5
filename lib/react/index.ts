export { createHooks } from './create-hooks.js';
export type { StoreState } from '../renderer/follower.js';
export { useStore } from './use-store.js';
