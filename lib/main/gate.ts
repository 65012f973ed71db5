// Whatever a page sends, by any channel, is judged here: access, then limits, then the schema.
import { exceededLimit } from '../validate/limits.js';
import type { Checked } from '../validate/values.js';
import { libraryError, type EipcErrorCode, type WireError } from '../wire/errors.js';
import type { MemberKind } from '../wire/manifest.js';
import { PAGE_SIDE, type Side } from '../wire/messages.js';
import { isThenable } from '../wire/objects.js';
import { warnOnce } from './log.js';
import type { Page } from './page.js';
import { labelOf, type Route } from './services.js';

/** Where a message came from, and how. */
export interface Arrival {
  /** Undefined if the sender is unknown, replaced or gone. */
  page: Page | undefined;
  side: Side;
  /** The kinds of member that its channel serves. */
  kinds: readonly MemberKind[];
  /** Whether it came by structured clone, and so can hold shared references and holes. */
  mayShare: boolean;
}

export type Verdict<Value> = { ok: true; value: Value } | { ok: false; error: WireError };

/** The same for a route that is forbidden and for one that does not exist. */
export const DENIED = libraryError('DENIED', 'access denied');

/** Tells the app, and gives the error for the page. Why access was denied stays in main. */
export function refuse(
  page: Page | undefined,
  route: Route,
  code: EipcErrorCode,
  reason: string,
): Verdict<never> & { ok: false } {
  const { settings, model } = route.service;
  if (settings.onRefused) {
    const report = (error: unknown): void =>
      warnOnce(settings, 'onRefused', () => ['onRefused threw:', error]);
    const origin = page?.facts?.origin ?? 'null';
    try {
      const result: unknown = settings.onRefused({
        code,
        interface: model.name,
        member: route.member.name,
        origin,
        reason,
      });
      if (isThenable(result)) result.then(undefined, report);
    } catch (error) {
      report(error);
    }
  }
  return { ok: false, error: code === 'DENIED' ? DENIED : libraryError(code, reason) };
}

export function deny(page: Page | undefined, route: Route): Verdict<never> & { ok: false } {
  const { access, settings, isRegistered } = route.service;
  const facts = page?.facts;
  let reason = 'the sender is not a live page';
  if (!isRegistered) reason = 'the module is no longer registered';
  else if (facts && access.allows(facts)) reason = 'the member cannot be reached this way';
  else if (facts) {
    reason = access.explainDenial(facts);
    if (!settings.isPackaged)
      warnOnce(access, facts.origin, () => [`Denied ${labelOf(route)}: ${reason}`]);
  }
  return refuse(page, route, 'DENIED', reason);
}

function hasAccess({ page, side, kinds }: Arrival, { service, member }: Route): boolean {
  if (!kinds.includes(member.kind) || (side === PAGE_SIDE && !service.model.bridged)) return false;
  return page?.mayUse(service) === true;
}

function checkRate({ budget }: Page, route: Route): string | undefined {
  const { member, service } = route;
  const { maxPending } = service.settings.limits;
  if (budget.pending >= maxPending)
    return `this page already has ${maxPending} unfinished calls (limits.maxPending)`;
  const perSecond = member.rateLimit ?? service.model.rateLimit;
  if (perSecond === undefined || budget.takeCall(member.rateLimit ? route : service, perSecond))
    return undefined;
  return `more than ${perSecond} calls a second ([RateLimit=${perSecond}])`;
}

function checkSize(
  values: unknown[],
  { member, service }: Route,
  mayShare: boolean,
): string | undefined {
  const { limits } = service.settings;
  const maxSize = member.maxSize ?? service.model.maxSize ?? Infinity;
  const isTagged = maxSize < limits.maxBytes;
  const exceeded = exceededLimit(
    values,
    isTagged ? { ...limits, maxBytes: maxSize } : limits,
    mayShare,
  );
  if (exceeded === 'maxDepth')
    return `the message is cyclic, or over ${limits.maxDepth} levels deep (limits.maxDepth)`;
  if (exceeded === 'maxValues')
    return `the message has over ${limits.maxValues} values (limits.maxValues)`;
  if (!exceeded) return undefined;
  return `the message is over ${isTagged ? `${maxSize} bytes ([MaxSize=${maxSize}])` : `${limits.maxBytes} bytes (limits.maxBytes)`}`;
}

/** `values` are a call's arguments, or the one answer to a question. */
export function admit<Value>(
  arrival: Arrival,
  route: Route,
  values: unknown[],
  validate: (route: Route, values: unknown[]) => Checked<Value>,
): Verdict<Value> {
  const { page } = arrival;
  if (!page || !hasAccess(arrival, route)) return deny(page, route);
  const isAnswer = route.member.kind === 'question';
  const tooFast = isAnswer ? undefined : checkRate(page, route);
  if (tooFast) return refuse(page, route, 'RATE_LIMITED', tooFast);
  const tooLarge = checkSize(values, route, arrival.mayShare);
  if (tooLarge) return refuse(page, route, 'TOO_LARGE', tooLarge);
  const checked = validate(route, values);
  return checked.ok
    ? checked
    : refuse(page, route, isAnswer ? 'INVALID_RESULT' : 'INVALID_ARGUMENT', checked.reason);
}
