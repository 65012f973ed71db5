// An app of another release, or one built with the code generator, offers only `window[module]`.
// This adds what can be done from the page's side: cancellation, a store's newer methods, and
// arguments that contextBridge can copy.
import { copyOf } from '../values/capture.js';
import { reuse } from '../values/state/diff.js';
import {
  CANCELLED,
  takingOptions,
  watchOptions,
  WITH_OPTIONS,
  withOptions,
  type CallOptions,
} from '../wire/cancellation.js';
import { fromWireError, type WireError } from '../wire/errors.js';
import { hide, isObject, isPlainObject, isThenable, put, type Fields } from '../wire/objects.js';
import { world } from '../client/connector.js';
import { SUPPORTS } from '../client/description.js';
import { report } from '../client/listeners.js';
import { seal } from '../client/stores/seal.js';
import {
  StoreView,
  type Cause,
  type Source,
  type SourceListener,
  type Store,
} from '../client/stores/store.js';

type Method = (...args: unknown[]) => unknown;

/** The bridge refuses a framework's proxies, and keeps a listener's throw from the page's `error` event. */
function forBridge(argument: unknown): unknown {
  if (typeof argument === 'function') {
    return (...args: unknown[]): void => {
      try {
        argument(...args);
      } catch (error) {
        report(error);
      }
    };
  }
  try {
    return ArrayBuffer.isView(argument) ? argument : copyOf(argument);
  } catch {
    // The app knows the schema: it drops what is undeclared, and words the refusal of the rest.
    return argument;
  }
}

function cancellable<Value>(
  work: PromiseLike<Value>,
  options: CallOptions,
  label: string,
  tellMain?: () => void,
): Promise<Value> {
  return new Promise((resolve, reject) => {
    const cancel = (error: WireError): void => {
      reject(fromWireError(error, label));
      tellMain?.();
    };
    if (options.signal?.aborted) cancel(CANCELLED);
    const stopWatching = watchOptions(options, cancel);
    void Promise.resolve(work).then(resolve, reject).finally(stopWatching);
  });
}

function cancellableStream(
  stream: AsyncIterator<unknown>,
  { signal, timeout }: CallOptions,
  label: string,
): AsyncIterableIterator<unknown> {
  const deadline = timeout === undefined ? undefined : performance.now() + timeout;
  const iterator: AsyncIterableIterator<unknown> = {
    [Symbol.asyncIterator]: () => iterator,
    next() {
      const left = deadline && Math.max(0, Math.round(deadline - performance.now()));
      return cancellable(stream.next(), { signal, timeout: left }, label, () => stream.return!());
    },
    return: (value) => stream.return!(value),
  };
  return iterator;
}

function adaptMethod(api: Fields, key: string, options: CallOptions, label: string): Method {
  return (...args) => {
    const isListening = typeof args[0] === 'function';
    if (options.signal?.aborted && !isListening) throw fromWireError(CANCELLED, label);
    let abort: (() => void) | undefined;
    // A real signal cannot cross the bridge. An app that takes no options is not told at all.
    const signal = {
      addEventListener: (_type: string, listener: () => void) => (abort = listener),
      removeEventListener: () => {},
    } as unknown as AbortSignal;
    const result = ((WITH_OPTIONS in api ? withOptions(api, { signal }) : api)[key] as Method)(
      ...args,
    );
    if (isThenable(result)) return cancellable(result, options, label, abort);
    const isStream = isObject(result) && typeof (result as Fields).next === 'function';
    return isStream ? cancellableStream(result as AsyncIterator<unknown>, options, label) : result;
  };
}

function sourceOf(store: Store<unknown>, label: string): Source {
  let listener: SourceListener;
  let held: unknown;
  const take = (state: unknown, cause: Cause): unknown => {
    held = seal(reuse(held, state));
    listener.onState(held, cause);
    return held;
  };
  return {
    follow(given) {
      listener = given;
      store.onStateChange((state) => take(state, 'update'));
    },
    read: async (options) => void take(await cancellable(store.getState(), options, label), 'read'),
    readSync: () => take(store.getStateSync(), 'syncRead'),
  };
}

const adapted = new WeakMap<object, Fields>();

function adaptInterface(name: string, api: Fields): Fields {
  if (adapted.has(api)) return adapted.get(api)!;
  const views = new Map<unknown, StoreView>();
  const adapt = (key: string, options: CallOptions): unknown => {
    const member = api[key];
    const label = `${name}.${key}`;
    const hasOptions = options.signal ?? options.timeout !== undefined;
    if (typeof member === 'function') {
      const method = hasOptions ? adaptMethod(api, key, options, label) : member;
      return (...args: unknown[]): unknown => method(...args.map(forBridge));
    }
    const store = member as Store<unknown> | undefined;
    if (!store?.onStateChange) return member;
    if (!views.has(store)) views.set(store, new StoreView(sourceOf(store, label)));
    return views.get(store)!.with(options);
  };
  const result = takingOptions((options) => {
    const copy: Fields = {};
    for (const key of Object.keys(api)) put(copy, key, adapt(key, options));
    return Object.defineProperty(copy, SUPPORTS, { value: Reflect.get(api, SUPPORTS) });
  });
  adapted.set(api, result);
  return result;
}

/** As opposed to an enum. */
const isInterface = (api: unknown): api is Fields =>
  isPlainObject(api) && Object.values(api).every((member) => typeof member !== 'string');

export function fromWindow(module: string): Fields {
  const found: Fields = {};
  for (const [name, api] of Object.entries(isPlainObject(world[module]) ? world[module] : {})) {
    if (isInterface(api)) put(found, name, adaptInterface(name, api));
    else hide(found, name, api);
  }
  return found;
}
