// An app of another release, or one built with the code generator, offers only `window[module]`.
// This adds what can be done from the page's side: cancellation, a store's newer methods, and
// arguments that contextBridge can copy.
import { copyOf } from '../values/capture.js';
import { CANCELLED, takingOptions, withOptions, type CallOptions } from '../wire/cancellation.js';
import { SUPPORTS, WITH_OPTIONS } from '../wire/symbols.js';
import { fromWireError } from '../wire/errors.js';
import { hide, isObject, isPlainObject, isThenable, put, type Fields } from '../wire/objects.js';
import { world } from '../client/world.js';
import { report } from '../client/listeners.js';
import { cancellable } from './cancellable.js';
import { adaptStores } from './window-stores.js';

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

const adapted = new WeakMap<object, Fields>();

function adaptInterface(name: string, api: Fields): Fields {
  if (adapted.has(api)) return adapted.get(api)!;
  const storesWith = adaptStores(name, api);
  const adapt = (key: string, options: CallOptions): unknown => {
    const member = api[key];
    if (typeof member !== 'function') return member;
    const hasOptions = options.signal ?? options.timeout !== undefined;
    const method = hasOptions ? adaptMethod(api, key, options, `${name}.${key}`) : member;
    return (...args: unknown[]): unknown => method(...args.map(forBridge));
  };
  const result = takingOptions((options) => {
    const copy: Fields = {};
    const stores = storesWith(options);
    for (const key of Object.keys(api)) put(copy, key, stores.get(key) ?? adapt(key, options));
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
