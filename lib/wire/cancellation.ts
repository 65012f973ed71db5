import { libraryError, type WireError } from './errors.js';
import { WITH_OPTIONS } from './symbols.js';

export interface CallOptions {
  /** Aborting rejects the call with `CANCELLED`. */
  signal?: AbortSignal;
  /** Milliseconds until the call rejects with `TIMEOUT`. */
  timeout?: number;
}

export const CANCELLED = libraryError('CANCELLED', 'cancelled');
/** `setTimeout` fires at once for anything longer. */
const MAX_TIMEOUT = 2 ** 31 - 1;

/** Gives the same interface, whose calls end when `signal` aborts or `timeout` passes. */
export function withOptions<Api extends object>(api: Api, options: CallOptions): Api {
  const copy = (api as { [WITH_OPTIONS]?: (options: CallOptions) => Api } | undefined)?.[
    WITH_OPTIONS
  ];
  const { signal, timeout } = options;
  if (!copy)
    throw new TypeError(
      'withOptions takes an interface from connect(), or X.for(target) of a [MainAPI].',
    );
  if ((timeout !== undefined && !(timeout >= 0)) || (signal && !signal.addEventListener)) {
    throw new TypeError('withOptions takes { signal: AbortSignal, timeout: milliseconds }.');
  }
  return copy({ ...(signal && { signal }), ...(timeout !== undefined && { timeout }) });
}

/** Calls `cancel` on abort or timeout, until the returned function is called. */
export function watchOptions(
  { signal, timeout }: CallOptions,
  cancel: (error: WireError) => void,
): () => void {
  const onAbort = (): void => cancel(CANCELLED);
  const onTimeout = (): void => cancel(libraryError('TIMEOUT', `no answer within ${timeout} ms`));
  const timer =
    timeout === undefined ? undefined : setTimeout(onTimeout, Math.min(timeout, MAX_TIMEOUT));
  signal?.addEventListener('abort', onAbort);
  return () => {
    clearTimeout(timer);
    signal?.removeEventListener('abort', onAbort);
  };
}

/** Builds an interface that `withOptions` can copy. */
export function takingOptions<Api extends object>(
  build: (options: CallOptions) => Api,
  options: CallOptions = {},
): Api {
  const copy = (more: CallOptions): Api => takingOptions(build, { ...options, ...more });
  return Object.defineProperty(build(options), WITH_OPTIONS, { value: copy });
}
