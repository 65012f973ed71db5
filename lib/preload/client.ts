import type * as OnFirstUse from './on-first-use.js';

/** Most pages use `connect`, or nothing. The build keeps what is required here from running until then. */
export const client = (): typeof OnFirstUse =>
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- no import is both late and synchronous
  require('./on-first-use.js') as typeof OnFirstUse;
