import { withGaps } from '../server/index.js';

/** Keeps the type from being read off the argument, as `NoInfer` does from TypeScript 5.4. */
type FromContext<Type> = [Type][Type extends unknown ? 0 : never];

/** An implementation with just these members. A call of any other fails with `NOT_IMPLEMENTED`. */
export function implementOnly<Implementation extends object>(
  members: FromContext<Partial<Implementation>>,
): Implementation {
  return withGaps(members as Implementation);
}
