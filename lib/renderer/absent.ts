import { WITH_OPTIONS, withOptions, type CallOptions } from '../wire/cancellation.js';
import { EipcError } from '../wire/errors.js';
import { following } from './following.js';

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
      if (!made.get(key)) made.set(key, make(key));
      return made.get(key);
    },
  });
}

/** The same each time, since a component may call `connect` while it renders. */
const absentByCause = new Map<string, object>();

/**
 * Stands in for an interface that the page was not given. The page cannot know which members are
 * sync, and a rejected promise would be a truthy result for those, so every method throws.
 */
export function absentInterface(name: string, reason: string): object {
  if (absentByCause.has(name + reason)) return absentByCause.get(name + reason)!;
  const marks = Object.defineProperties(
    {},
    { [IS_ABSENT]: { value: true }, [WITH_OPTIONS]: { value: () => api } },
  );
  const api = withFallback(marks, (member) => {
    const fail = (): never => {
      throw new EipcError(
        'NOT_EXPOSED',
        `${name}.${member} is not exposed to this page: ${reason}.`,
      );
    };
    return Object.assign(() => fail(), {
      getState: async () => fail(),
      getStateSync: fail,
      onStateChange: fail,
      subscribe: fail,
      optimistic: fail,
    });
  });
  absentByCause.set(name + reason, api);
  return api;
}

/** Acts as `absent` until a role gives the page the real thing, so an early `connect` stays good. */
export function untilGiven(find: () => object | undefined, absent: object): object {
  let real: object | undefined;
  const current = (): object => (real ??= find()) ?? absent;
  const copy = (options: CallOptions): object =>
    untilGiven(() => (current() === absent ? undefined : withOptions(current(), options)), absent);
  return following(current, (key) =>
    key === WITH_OPTIONS && !real ? copy : Reflect.get(current(), key),
  );
}

/** Whether this page was given an interface that `connect` returned. */
export function isExposed(api: object | undefined): boolean {
  return Boolean(api) && !(api as Record<symbol, unknown>)[IS_ABSENT];
}
