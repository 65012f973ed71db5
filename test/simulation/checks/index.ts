// Each check listens to one run. A rule's name is what SIMULATION_RULE takes.
import { checkAccess } from './access.js';
import { checkAccounts } from './accounts.js';
import { checkCalls } from './calls.js';
import { checkCutOffs } from './cut-offs.js';
import { checkEvents } from './events.js';
import { checkKeys } from './keys.js';
import { checkProcesses } from './processes.js';
import { checkQueued } from './queued.js';
import { checkStores } from './stores.js';
import { tellStory } from './story.js';

export const CHECKS = [
  tellStory,
  checkAccess,
  checkCalls,
  checkEvents,
  checkQueued,
  checkStores,
  checkKeys,
  checkAccounts,
  checkCutOffs,
  checkProcesses,
];

/** The seeded run must put each of these to the test. */
export const RULES = [
  'account-too-high',
  'account-too-low',
  'account-zero',
  'back-off',
  'call-once',
  'call-order',
  'calls-settle',
  'early-wait',
  'error-cause',
  'event-before-reply',
  'event-lost',
  'event-order',
  'forger-cut-off',
  'held-bound',
  'honest-cut-off',
  'honest-denied',
  'key-followed',
  'max-pending',
  'no-names',
  'no-throw',
  'nothing-in',
  'nothing-out',
  'one-process',
  'queued-lost',
  'queued-once',
  'queued-order',
  'right-result',
  'small-work',
  'stays-cut-off',
  'store-back',
  'store-catches-up',
  'store-converges',
  'told-once',
  'watch-ends',
  'watch-once',
];
