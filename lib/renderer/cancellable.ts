import { CANCELLED, watchOptions, type CallOptions } from '../wire/cancellation.js';
import { fromWireError, type WireError } from '../wire/errors.js';

/** Gives options to work that takes none. */
export function cancellable<Value>(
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
