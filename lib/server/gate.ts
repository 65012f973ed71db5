// Whatever a page sends, by any way, is judged here: access, then rate, then size and schema.
import { logTopicOf } from '../access/facts.js';
import type { CheckedPayload } from '../values/checked-payload.js';
import type { Owners } from '../values/meter.js';
import type { SizeLimits } from '../values/shape.js';
import { libraryError, type EipcErrorCode, type WireError } from '../wire/errors.js';
import type { MemberKind } from '../wire/manifest.js';
import { PAGE_SIDE, type Body, type Side } from '../wire/messages.js';
import { isThenable } from '../wire/objects.js';
import type { Refusal } from './api.js';
import type { Connection } from './connection.js';
import { warnOnce } from './log.js';
import type { Settings } from './options.js';
import { labelOf, type Route } from './services.js';
import type { Trace } from './trace.js';

/** The kinds of member that each way in serves. */
const KINDS = {
  port: ['call', 'store', 'stream'],
  route: ['call'],
  sync: ['sync', 'store'],
  answer: ['question'],
  /** In a utility process: main's own calls, and those that main's gate has let in. */
  main: ['call', 'sync', 'store', 'stream'],
} satisfies Record<string, MemberKind[]>;
/** All that a departing page can still have a use for. */
const LAST_CALLS: MemberKind[] = ['call', 'sync'];

/** Where a packet came from, and how. */
export interface Arrival {
  /** Undefined if the sender is unknown or long gone. */
  connection: Connection | undefined;
  side: Side;
  way: keyof typeof KINDS;
  owners: Owners;
}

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

/** Tells the app, and gives the error for the page. Why access was denied stays in main. */
export function refuse(
  connection: Connection | undefined,
  route: Route,
  code: EipcErrorCode,
  reason: string,
): Refused {
  const { settings, model } = route.service;
  const origin = connection?.facts.origin ?? 'null';
  tellOfRefusal(settings, {
    code,
    interface: model.name,
    member: route.member.name,
    origin,
    reason,
  });
  return { ok: false, error: code === 'DENIED' ? DENIED : libraryError(code, reason) };
}

export function deny(connection: Connection | undefined, route: Route): Refused {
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

function hasAccess(connection: Connection, { side, way }: Arrival, route: Route): boolean {
  const { service, member } = route;
  if (!(KINDS[way] as MemberKind[]).includes(member.kind)) return false;
  if (side === PAGE_SIDE && !service.model.bridged) return false;
  return LAST_CALLS.includes(member.kind)
    ? connection.mayCall(service)
    : connection.mayHear(service);
}

function checkRate({ allowance }: Connection, route: Route): string | undefined {
  const { member, service } = route;
  const { maxPending } = service.settings.limits;
  if (allowance.pending >= maxPending)
    return `this page already has ${maxPending} unfinished calls (limits.maxPending)`;
  const perSecond = member.rateLimit ?? service.model.rateLimit;
  if (perSecond === undefined || allowance.takeCall(member.rateLimit ? route : service, perSecond))
    return undefined;
  return `more than ${perSecond} calls a second ([RateLimit=${perSecond}])`;
}

function limitsOf({ member, service }: Route): SizeLimits {
  const { limits } = service.settings;
  const maxSize = member.maxSize ?? service.model.maxSize ?? Infinity;
  return maxSize < limits.maxBytes ? { ...limits, maxBytes: maxSize } : limits;
}

function whyTooLarge(route: Route, exceeded: keyof SizeLimits): string {
  const { maxBytes, maxDepth, maxValues } = limitsOf(route);
  if (exceeded === 'maxDepth')
    return `the message is cyclic, or over ${maxDepth} levels deep (limits.maxDepth)`;
  if (exceeded === 'maxValues')
    return `the message has over ${maxValues} values (limits.maxValues)`;
  const isTagged = maxBytes < route.service.settings.limits.maxBytes;
  return `the message is over ${maxBytes} bytes (${isTagged ? `[MaxSize=${maxBytes}]` : 'limits.maxBytes'})`;
}

/** Gives a call's arguments, or an answer. Not a leaf is read for a page that may not send it. */
export function admit(
  arrival: Arrival,
  route: Route,
  body: Body,
  payloadOf: (route: Route) => CheckedPayload,
  trace: Trace | undefined,
): Verdict<unknown[]> {
  const { connection, way, owners } = arrival;
  if (!connection || !hasAccess(connection, arrival, route)) return deny(connection, route);
  const isFree = way === 'answer' || connection.isUnmetered?.(route.service);
  const tooFast = isFree ? undefined : checkRate(connection, route);
  if (tooFast) return refuse(connection, route, 'RATE_LIMITED', tooFast);
  trace?.countIn(body);
  const read = payloadOf(route).readFromPage(body, limitsOf(route), owners);
  if (read.ok) return read;
  if ('exceeded' in read)
    return refuse(connection, route, 'TOO_LARGE', whyTooLarge(route, read.exceeded));
  const code = way === 'answer' ? 'INVALID_RESULT' : 'INVALID_ARGUMENT';
  return refuse(connection, route, code, read.reason);
}
