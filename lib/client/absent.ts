import { withOptions, type CallOptions } from '../wire/cancellation.js';
import { WITH_OPTIONS } from '../wire/symbols.js';
import { EipcError } from '../wire/errors.js';
import { liveProxy } from './live-proxy.js';

const IS_ABSENT = Symbol.for('eipc.absent');

/** Names that `await`, JSON, React and test runners probe for. */
export const isProbe = (key: string | symbol): key is symbol =>
  typeof key === 'symbol' || key in Object.prototype || /^(then$|toJSON$|\$\$|@@)/.test(key);

/** Answers any other name with `make(name)`, the same value each time. */
export function withFallback<Known extends object>(
  known: Known,
  make: (key: string) => unknown,
): Known {
  const made = new Map<string, unknown>();
  return new Proxy(known, {
    get(target, key) {
      if (key in target || isProbe(key)) return target[key as keyof Known];
      if (!made.has(key)) made.set(key, make(key));
      return made.get(key);
    },
  });
}

interface Circumstances {
  onUse?(): void;
  /** A component that is rendered there subscribes all the same, and shows that it has no state yet. */
  isOnServer?: boolean;
}

/**
 * Stands in for an interface that the page was not given. The page cannot know which members are
 * sync, and a rejected promise would be a truthy result for those, so every method throws.
 */
export function absentInterface(
  name: string,
  reason: string,
  { onUse, isOnServer }: Circumstances = {},
): object {
  const marks = Object.defineProperties(
    {},
    { [IS_ABSENT]: { value: true }, [WITH_OPTIONS]: { value: () => api } },
  );
  const api = withFallback(marks, (member) => {
    const fail = (): never => {
      onUse?.();
      throw new EipcError(
        'NOT_EXPOSED',
        `${name}.${member} is not exposed to this page: ${reason}.`,
      );
    };
    return Object.assign(() => fail(), {
      getState: async () => fail(),
      getStateSync: fail,
      onStateChange: fail,
      subscribe: isOnServer ? () => () => {} : fail,
      optimistic: fail,
    });
  });
  return api;
}

/** Acts as what `find` gives, or else as absent, so that an early `connect` stays good. */
export function untilGiven(find: () => object | undefined, absent: () => object): object {
  const current = (): object => find() ?? absent();
  const copy = (options: CallOptions): object => {
    const copies = new WeakMap<object, object>();
    return untilGiven(() => {
      const real = find();
      if (real && !copies.has(real)) copies.set(real, withOptions(real, options));
      return real && copies.get(real);
    }, absent);
  };
  return liveProxy(current, (key) => (key === WITH_OPTIONS ? copy : Reflect.get(current(), key)));
}

/** Whether this page was given an interface that `connect` returned. */
export function isExposed(api: object | undefined): boolean {
  return Boolean(api) && !(api as Record<symbol, unknown>)[IS_ABSENT];
}
