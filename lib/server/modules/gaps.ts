import { EipcError } from '../../wire/errors.js';
import type { Fields } from '../../wire/objects.js';

/** The same implementation, in which a method that it lacks fails with `NOT_IMPLEMENTED`. */
export function withGaps<Implementation extends object>(
  implementation: Implementation,
): Implementation {
  return new Proxy({} as Implementation, {
    has: (_, key) => key in implementation,
    get(_, key) {
      const member = (implementation as Fields)[key as string];
      if (typeof member === 'function') return member.bind(implementation);
      // With a `then`, it could not be returned from an async function.
      if (member !== undefined || typeof key === 'symbol' || key === 'then') return member;
      return () => {
        throw new EipcError('NOT_IMPLEMENTED', `The implementation has no method ${key}.`);
      };
    },
  });
}
