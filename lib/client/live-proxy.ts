import type { Fields } from '../wire/objects.js';

/** An object whose every use goes to whatever `resolve` gives at that moment. */
export function liveProxy(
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
