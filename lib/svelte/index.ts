export type { ReadableStore, StoreState } from '../renderer/shared-subscription.js';
export { useStore, type SvelteStore } from './use-store.js';
