import { withFallback } from '../client/absent.js';
import { connect } from '../renderer/connect.js';
import type { StoreState } from '../renderer/shared-subscription.js';
import type { KeyedStore } from '../client/stores/keyed-store.js';
import type { Store } from '../client/stores/store.js';
import { derived } from '../wire/manifest.js';
import type { ModuleName, ModulePart } from '../wire/modules.js';
import { useStore } from './use-store.js';

type Api = Record<string, Store<unknown> | KeyedStore>;
type Interfaces = Record<string, Api>;
type Place = [interfaceName: string, key: string];

/** A keyed store is a function, and unlike a method it is there under two names. */
const isKeyed = (api: Api, key: string): boolean =>
  typeof api[key] === 'function' && api[key] === api[key.slice(0, -'Store'.length)];

function placesOf(interfaces: Interfaces, hook: string): Place[] {
  return Object.entries(interfaces).flatMap(([name, api]) => {
    const key = Object.keys(api).find(
      (key) =>
        key.endsWith('Store') &&
        derived.hook(key.slice(0, -'Store'.length)) === hook &&
        (isKeyed(api, key) || (api[key] as Store<unknown> | undefined)?.onStateChange),
    );
    return key === undefined ? [] : [[name, key] as Place];
  });
}

/** Gives a `useFooStore` hook for each store `foo` of a module. */
export function createHooks<Name extends ModuleName>(module: Name): ModulePart<Name, 'hooks'> {
  let interfaces = connect(module) as Interfaces;
  return withFallback({}, (hook) => {
    let place: Place | undefined;
    return (id?: unknown): StoreState<unknown> => {
      // A successor of the module may keep the store elsewhere.
      if (place && !(place[1] in interfaces[place[0]]!)) place = undefined;
      // The page may have been given more since.
      if (!place) interfaces = connect(module) as Interfaces;
      const places = place ? [place] : placesOf(interfaces, hook);
      if (places.length > 1) {
        throw new Error(
          `${hook} could mean ${places.map((each) => each.join('.')).join(' or ')}. Pass one to useStore.`,
        );
      }
      place = places[0];
      // With no such store, this is an absent interface, whose error becomes the hook's state.
      const [name, key] = place ?? [`${module} hook`, hook];
      const api = interfaces[name]!;
      return useStore(
        isKeyed(api, key) ? (api[key] as KeyedStore)(id) : (api[key] as Store<unknown>),
      );
    };
  }) as ModulePart<Name, 'hooks'>;
}
