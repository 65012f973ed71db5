import { memberMessage, MODULES_CHANGED, PAGE_SIDE, PRELOAD_SIDE } from '../../wire/messages.js';
import type { Service } from '../modules/services.js';
import type { Connection } from './connection.js';

/**
 * Tells a page to ask for its manifests again, if it may have one of these. The two ways keep no
 * order with each other, and the app's own word of a new module may come by either.
 */
export function announceModules(page: Connection, services: Service[]): void {
  const { facts, phase, downlink, where } = page;
  const allowed = services.filter(({ access }) => access.allows(facts, true));
  if (allowed.length === 0 || phase !== 'live') return;
  const isBridged = allowed.some(({ model }) => model.bridged);
  downlink.post(downlink.audience(isBridged), memberMessage(MODULES_CHANGED, 0));
  where.announceModules?.(PRELOAD_SIDE);
  if (isBridged) where.announceModules?.(PAGE_SIDE);
}
