import { CANCELLED, type CallOptions } from '../wire/cancellation.js';
import { fromWireError } from '../wire/errors.js';
import { ACK, callMessage, plainBody, type Encoded } from '../wire/messages.js';
import { resultIn, type Calls } from './calls.js';
import type { Member } from './members.js';

const MIN_ITEMS_PER_ACK = 64;

/** A plain object, so that it also crosses contextBridge. */
export function openStream(
  calls: Calls,
  member: Member,
  args: unknown[] | Encoded,
  options: CallOptions,
): AsyncIterableIterator<unknown> {
  const items: unknown[] = [];
  const readers: (() => void)[] = [];
  let isEnded = false;
  let failure: Error | undefined;
  let unacknowledged = 0;

  const acknowledge = (): void => {
    if (unacknowledged > 0 && !isEnded)
      calls.postAbout(callMessage(ACK, id, plainBody(unacknowledged)));
    unacknowledged = 0;
  };
  const wake = (): void => {
    while (readers.length > 0 && (items.length > 0 || isEnded)) readers.shift()!();
    if (readers.length > 0) acknowledge();
  };
  const end = (error?: Error, dropsItems?: boolean): void => {
    [isEnded, failure] = [true, error];
    if (dropsItems) items.length = 0;
    wake();
  };
  const id = calls.request(member, args, options, {
    resolve: () => end(),
    reject: end,
    item: (item) => {
      items.push(resultIn(item, member));
      wake();
    },
  });

  const take = (): IteratorResult<unknown> | Promise<never> => {
    // Main may have finished while items still wait here, and an abort must stop those too.
    if (items.length > 0 && options.signal?.aborted)
      end(fromWireError(CANCELLED, member.label), true);
    if (items.length === 0) {
      const error = failure;
      failure = undefined;
      return error ? Promise.reject(error) : { done: true, value: undefined };
    }
    const value = items.shift();
    // Halfway through what is here, so that main refills before it runs out.
    if (++unacknowledged >= Math.max(MIN_ITEMS_PER_ACK, items.length)) acknowledge();
    return { done: false, value };
  };

  const iterator: AsyncIterableIterator<unknown> = {
    [Symbol.asyncIterator]: () => iterator,
    next: () => {
      if (items.length > 0 || isEnded) return Promise.resolve(take());
      // A few large items can be all that main will send unacknowledged.
      acknowledge();
      return new Promise((resolve) => readers.push(() => resolve(take())));
    },
    return: (value?: unknown) => {
      calls.cancel(id);
      end(undefined, true);
      return Promise.resolve({ done: true, value });
    },
  };
  return iterator;
}
