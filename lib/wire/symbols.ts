// The hidden members of `window[module]`. Pages of later releases use them, so none may change.

/** On an interface: the function that makes its copy with options. */
export const WITH_OPTIONS = Symbol.for('eipc.withOptions');

/** On an interface: `(path: string) => boolean`, which answers `supports`. */
export const SUPPORTS = Symbol.for('eipc.supports');

/** On an interface: the names of its keyed stores, which look like methods. */
export const KEYED_STORES = Symbol.for('eipc.keyedStores');

/** On the store of a key: tells a listener why main no longer sends it. */
export const ON_LOST = Symbol.for('eipc.onLost');
