export type { ReadableStore, StoreState } from '../renderer/shared-subscription.js';
export { useStore } from './use-store.js';
