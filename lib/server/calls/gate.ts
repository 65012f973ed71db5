// Whatever a page sends, by any way, is judged here: access, then rate, then size and schema.
import type { Limit } from '../../values/budget.js';
import type { CheckedPayload } from '../../values/checked-payload.js';
import type { Owners } from '../../values/meter.js';
import type { SizeLimits } from '../../values/shapes/shape.js';
import type { MemberKind } from '../../wire/manifest.js';
import { PAGE_SIDE, type Body, type Side } from '../../wire/messages.js';
import { kindOf } from '../../wire/objects.js';
import type { Connection } from '../pages/connection.js';
import { goesThroughMain, labelOf, type Route } from '../modules/services.js';
import { MAX_LONG_KEYS } from '../pages/recent-keys.js';
import { NO_ROOM } from '../pages/packet-rules.js';
import { asGiven, foundByMain, inMain, type Findings } from '../resources/lookups.js';
import { refuseValue } from '../resources/refusals.js';
import { Review } from '../resources/review.js';
import type { Trace } from '../trace/trace.js';
import { deny, refuse, refuseForRoom, type Verdict } from './refusals.js';

/** The kinds of member that each way in serves. */
const KINDS = {
  port: ['call', 'store', 'stream'],
  invoke: ['call'],
  sync: ['sync', 'store'],
  answer: ['question'],
} satisfies Record<string, MemberKind[]>;
/** All that a departing page can still have a use for. */
const LAST_CALLS: MemberKind[] = ['call', 'sync'];

/** Where a packet came from, and how. */
export interface Arrival {
  connection: Connection;
  /** In a utility process: the page for which main has passed the call on. */
  caller?: Connection;
  side: Side;
  way: keyof typeof KINDS;
  owners: Owners;
}

const TOO_MANY_LONG_KEYS = `over ${MAX_LONG_KEYS} different keys of over 16,383 characters within 10 s. Send such text as a value`;

export const hasRoom = ({ account, isMain }: Connection, route: Route, bytes: number): boolean =>
  isMain || account.hasRoomFor(bytes, route.service.settings.limits.maxHeldBytes);

function hasAccess({ connection, side, way }: Arrival, { service, member }: Route): boolean {
  if (connection.isMain) return service.isRegistered;
  if (!(KINDS[way] as MemberKind[]).includes(member.kind)) return false;
  if (side === PAGE_SIDE && !service.model.bridged) return false;
  return LAST_CALLS.includes(member.kind)
    ? connection.mayCall(service)
    : connection.mayHear(service);
}

function whyTooFast({ connection, caller, way }: Arrival, route: Route): string | undefined {
  const { member, service } = route;
  const { maxPending } = service.settings.limits;
  // Main has counted what it passes on, but a page that has a port too must not get its rate twice.
  const page = connection.isMain ? !goesThroughMain(service) && caller : connection;
  if (!page || way === 'answer') return undefined;
  if (page.account.pending >= maxPending)
    return `this page already has ${maxPending} unfinished calls (limits.maxPending)`;
  const perSecond = member.rateLimit ?? service.model.rateLimit;
  const bucket = member.rateLimit ? route : service;
  if (perSecond === undefined || page.account.takeToken(bucket, perSecond)) return undefined;
  return `more than ${perSecond} calls a second ([RateLimit=${perSecond}])`;
}

function limitsOf({ member, service }: Route): SizeLimits {
  const { limits } = service.settings;
  const maxSize = member.maxSize ?? service.model.maxSize ?? Infinity;
  return maxSize < limits.maxBytes ? { ...limits, maxBytes: maxSize } : limits;
}

function whyTooLarge(route: Route, exceeded: Limit): string {
  const { maxBytes, maxDepth, maxValues } = limitsOf(route);
  if (exceeded === 'maxDepth')
    return `the message is cyclic, or over ${maxDepth} levels deep (limits.maxDepth)`;
  if (exceeded === 'maxValues')
    return `the message has over ${maxValues} values (limits.maxValues)`;
  const isTagged = maxBytes < route.service.settings.limits.maxBytes;
  return `the message is over ${maxBytes} bytes (${isTagged ? `[MaxSize=${maxBytes}]` : 'limits.maxBytes'})`;
}

/** Undefined for a module with no resources. It takes what main has put ahead of a call's arguments. */
export function reviewFor(
  { connection, caller }: Arrival,
  { service }: Route,
  body: Body,
): Review | undefined {
  if (service.shapes.module.resourceTypes.size === 0) return undefined;
  if (connection.where.scopes) return new Review(inMain(connection, service.settings));
  if (connection.isMain && !caller) return new Review(asGiven);
  const hasFindings = connection.isMain && kindOf(body.leaves[body.start]) === 'Map';
  return new Review(foundByMain(hasFindings ? (body.leaves[body.start++] as Findings) : undefined));
}

/** Gives a call's arguments, or an answer. Not a leaf is read for a page that may not send it. */
export function admit(
  arrival: Arrival,
  route: Route,
  body: Body,
  payloadOf: (route: Route) => CheckedPayload,
  trace: Trace | undefined,
  review: Review | undefined,
): Verdict<unknown[]> {
  const { connection, caller: page = connection, way, owners } = arrival;
  if (!hasAccess(arrival, route)) return deny(page, route);
  const tooFast = whyTooFast(arrival, route);
  if (tooFast) return refuse(page, route, 'RATE_LIMITED', tooFast);
  if (body.leaves[body.start] === NO_ROOM) return refuseForRoom(page, route);
  trace?.countIn(body);
  const admitsLongKey = connection.isMain ? undefined : connection.account.longKeys.admit;
  const read = payloadOf(route).readFromPage(
    body,
    limitsOf(route),
    owners,
    admitsLongKey,
    review?.judge,
  );
  if (read.ok) return read;
  if ('exceeded' in read && read.exceeded === 'longKeys')
    return refuse(page, route, 'RATE_LIMITED', TOO_MANY_LONG_KEYS);
  if ('exceeded' in read)
    return refuse(page, route, 'TOO_LARGE', whyTooLarge(route, read.exceeded));
  if ('isForged' in read && !connection.isMain) {
    connection.account.cutOff(`it sent malformed values for ${labelOf(route)}`);
    return deny(connection, route);
  }
  const code = way === 'answer' ? 'INVALID_RESULT' : 'INVALID_ARGUMENT';
  return refuseValue(page, route, code, read.reason, review);
}
