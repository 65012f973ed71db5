export { createHooks } from './create-hooks.js';
export { useStore, type StoreState } from './use-store.js';
