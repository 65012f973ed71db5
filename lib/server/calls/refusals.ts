// Each refusal tells the app, and gives the error for the page.
import { logTopicOf } from '../../access/facts.js';
import { libraryError, type EipcErrorCode, type WireError } from '../../wire/errors.js';
import { isThenable } from '../../wire/objects.js';
import type { Refusal } from '../api.js';
import { warnOnce } from '../errors/log.js';
import type { Settings } from '../modules/options.js';
import { labelOf, type Route } from '../modules/services.js';
import type { Connection } from '../pages/connection.js';

export type Refused = { ok: false; error: WireError };
export type Verdict<Value> = { ok: true; value: Value } | Refused;

/** The same for a route that is forbidden and for one that does not exist. */
export const DENIED = libraryError('DENIED', 'access denied');

export function tellOfRefusal(settings: Settings, refusal: Refusal): void {
  const report = (error: unknown): void =>
    warnOnce(settings, 'onRefused', () => ['onRefused threw:', error]);
  try {
    const result: unknown = settings.onRefused?.(refusal);
    if (isThenable(result)) result.then(undefined, report);
  } catch (error) {
    report(error);
  }
}

/** Why access was denied stays in main. */
export function refuse(
  connection: Connection | undefined,
  route: Route,
  code: EipcErrorCode,
  reason: string,
  reasonForApp = reason,
): Refused {
  const { settings, model } = route.service;
  const origin = connection?.facts.origin ?? 'null';
  tellOfRefusal(settings, {
    code,
    interface: model.name,
    member: route.member.name,
    origin,
    reason: reasonForApp,
  });
  return { ok: false, error: code === 'DENIED' ? DENIED : libraryError(code, reason) };
}

export function deny(connection: Connection | undefined, route: Route): Refused {
  // The app has heard of such a page once.
  if (connection?.account.isCutOff) return { ok: false, error: DENIED };
  const { access, settings, isRegistered } = route.service;
  const facts = connection?.phase === 'live' ? connection.facts : undefined;
  let reason = 'the sender is not a live page';
  if (!isRegistered) reason = 'the module is no longer registered';
  else if (facts && access.allows(facts)) reason = 'the member cannot be reached this way';
  else if (facts) {
    reason = access.explainDenial(facts);
    if (!settings.isPackaged)
      warnOnce(access, logTopicOf(facts), () => [`Denied ${labelOf(route)}: ${reason}`]);
  }
  return refuse(connection, route, 'DENIED', reason);
}

export function refuseForRoom(page: Connection, route: Route): Refused {
  const { maxHeldBytes } = route.service.settings.limits;
  const reason = `this would take what is held for the page over ${maxHeldBytes} bytes (limits.maxHeldBytes)`;
  return refuse(page, route, 'RATE_LIMITED', reason);
}
