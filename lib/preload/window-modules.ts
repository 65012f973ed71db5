// The `window[module]` objects. The bridge needs every function at once, so each only passes its
// call on, to an interface that is built when the page first uses it.
import type { Exposed } from '../client/interfaces.js';
import { isSupported } from '../client/supports.js';
import { withOptions, type CallOptions } from '../wire/cancellation.js';
import { derived, enumObjects } from '../wire/manifest.js';
import { put, type Fields } from '../wire/objects.js';
import { KEYED_STORES, SUPPORTS, WITH_OPTIONS } from '../wire/symbols.js';

type Method = (...args: unknown[]) => unknown;

const STORE_METHODS = ['getState', 'getStateSync', 'onStateChange', 'subscribe', 'optimistic'];

const passingOn =
  (owner: () => Fields, key: string): Method =>
  (...args) =>
    (owner()[key] as Method)(...args);

const storePassingOn = (store: () => Fields): Fields =>
  Object.fromEntries(STORE_METHODS.map((key) => [key, passingOn(store, key)]));

/** Under an old name, a store lacks its longer name, by which `createHooks` would find it twice. */
function bridged(members: Exposed['members'], api: () => Fields, isAlias = false): Fields {
  const shown: Fields = {};
  const keyed: string[] = [];
  for (const [name, kind, variant] of members) {
    if (kind === 'store') {
      const store = variant ? passingOn(api, name) : storePassingOn(() => api()[name] as Fields);
      if (!isAlias) put(shown, derived.store(name), store);
      put(shown, name, store);
      if (variant) keyed.push(name);
    } else {
      const method = kind === 'event' ? derived.listener(name) : name;
      const key = kind === 'question' ? 'setImplementation' : method;
      put(shown, key, passingOn(api, key));
    }
  }
  // The bridge copies only what is enumerable.
  return Object.assign(shown, keyed.length > 0 && { [KEYED_STORES]: keyed }, {
    [SUPPORTS]: (path: unknown) => typeof path === 'string' && isSupported(api(), path, shown),
    [WITH_OPTIONS]({ signal, timeout }: CallOptions): Fields {
      // A signal reaches this side as an empty object.
      const copy = withOptions(api(), {
        timeout,
        ...(signal?.addEventListener && { signal }),
      });
      return bridged(members, () => copy);
    },
  });
}

/** A page of another release has nothing else, so aliases are here. */
export function moduleObjects(interfaces: Exposed[]): Map<string, Fields> {
  const modules = new Map<string, Fields>();
  for (const exposed of interfaces) {
    const module = modules.get(exposed.module.name) ?? enumObjects(exposed.module.enums);
    modules.set(exposed.module.name, module);
    put(module, exposed.name, bridged(exposed.members, exposed.api));
    for (const alias of exposed.aliases)
      if (!interfaces.some((each) => each.name === alias && each.module === exposed.module))
        put(module, alias, bridged(exposed.members, exposed.api, true));
  }
  return modules;
}
