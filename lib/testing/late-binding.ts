import { absentInterface, isExposed, isProbe, withFallback } from '../client/absent.js';
import { wantsUndefined } from '../client/connector.js';
import type { Connector } from '../client/world.js';
import { liveProxy } from '../client/live-proxy.js';
import type { Fields } from '../wire/objects.js';

/**
 * Components call `connect` once, when they are imported, and tests open their pages later. So
 * here each interface follows the current page.
 */
export function lateBindingConnector(
  currentConnector: () => Connector | undefined,
  enumsOf: (module: string) => Fields | undefined,
): Connector {
  return (module, options) => {
    const isOptional = wantsUndefined(options);
    const withStandIns = { ...options, absent: undefined };
    const noPage: Fields = withFallback({}, (name) =>
      absentInterface(name, 'no test page is open. Call openPage({ url }) first'),
    );
    const interfaces = (): Fields => currentConnector()?.(module, withStandIns) ?? noPage;
    // A component may use an enum when it is imported, before any page is open.
    const current = (name: string): object =>
      ((currentConnector() ? undefined : enumsOf(module)?.[name]) ?? interfaces()[name]) as object;
    // What was given before the page was known cannot turn into `undefined`, but its members can.
    const memberOf = (name: string, key: string | symbol): unknown =>
      isOptional && !isProbe(key) && !isExposed(current(name))
        ? undefined
        : Reflect.get(current(name), key);
    const proxies = new Map<string, Fields>();
    return liveProxy(interfaces, (name) => {
      if (isProbe(name)) return Reflect.get(interfaces(), name);
      if (enumsOf(module)?.[name] && isExposed(current(name))) return current(name);
      if (isOptional && currentConnector() && !isExposed(current(name))) return undefined;
      if (!proxies.has(name))
        proxies.set(
          name,
          liveProxy(
            () => current(name),
            (key) => memberOf(name, key),
          ),
        );
      return proxies.get(name);
    });
  };
}
