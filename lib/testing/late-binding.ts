import { absentInterface, isProbe, withFallback } from '../renderer/absent.js';
import type { Aliases, Connector } from '../renderer/connector.js';
import type { Fields } from '../wire/objects.js';

/** An object whose every use goes to whatever `resolve` gives at that moment. */
function following(
  resolve: () => object,
  get = (key: string | symbol): unknown => Reflect.get(resolve(), key),
): Fields {
  return new Proxy(
    {},
    {
      get: (_, key) => get(key),
      has: (_, key) => key in resolve(),
      ownKeys: () => Object.keys(resolve()),
      getOwnPropertyDescriptor: (_, key) =>
        Object.hasOwn(resolve(), key)
          ? { value: get(key), enumerable: true, configurable: true }
          : undefined,
    },
  );
}

/**
 * Components call `connect` once, when they are imported, and tests open their pages later. So
 * here each interface follows the current page.
 */
export function lateBindingConnector(
  currentConnector: () => Connector | undefined,
  enumsOf: (module: string) => Fields | undefined,
): Connector {
  return (module: string, aliases?: Aliases) => {
    const noPage: Fields = withFallback({}, (name) =>
      absentInterface(name, 'no test page is open. Call openPage({ url }) first'),
    );
    const byPage = new WeakMap<Connector, Fields>();
    const interfaces = (): Fields => {
      const connector = currentConnector();
      if (connector && !byPage.has(connector)) byPage.set(connector, connector(module, aliases));
      return connector ? byPage.get(connector)! : noPage;
    };
    const followers = new Map<string, Fields>();
    return following(interfaces, (name) => {
      if (isProbe(name)) return Reflect.get(interfaces(), name);
      // A component may use an enum when it is imported, before any page is open.
      const enumeration = enumsOf(module)?.[name];
      if (enumeration) return enumeration;
      if (!followers.has(name))
        followers.set(
          name,
          following(() => interfaces()[name] as object),
        );
      return followers.get(name);
    });
  };
}
