import { copyOf } from '../../values/capture.js';
import type { CheckedPayload } from '../../values/checked-payload.js';
import type { WireError } from '../../wire/errors.js';
import type { Received } from '../../wire/messages.js';
import { isObject } from '../../wire/objects.js';
import { awaitConsent } from '../consent/consent.js';
import { failureMessage } from '../errors/failures.js';
import { referencesFor, type Binding } from '../modules/bindings.js';
import { warnOfUndeclaredResult, type Route } from '../modules/services.js';
import type { Connection } from '../pages/connection.js';
import { weightOfCall } from '../pages/weight.js';
import { refuseRevoked } from '../resources/refusals.js';
import type { Review } from '../resources/review.js';
import type { Server } from '../server.js';
import { readStore, requestIn } from '../stores/reads.js';
import { startTrace } from '../trace/trace.js';
import { Exchange, type Respond } from './exchange.js';
import { admit, hasRoom, reviewFor, type Arrival } from './gate.js';
import { DENIED, refuse, refuseForRoom, type Verdict } from './refusals.js';
import { pumpStream } from './streams.js';

const argumentsOf = (route: Route): CheckedPayload => route.args;

function findBinding(page: Connection, route: Route, place: string): Verdict<Binding> {
  const { member, service } = route;
  if (member.notImplemented)
    return refuse(page, route, 'NOT_IMPLEMENTED', 'the schema marks this as [NotImplemented]');
  const binding = service.bindings.serving(page.where);
  if (binding) return { ok: true, value: binding };
  const reason = `no implementation serves this page. Call ${service.model.name}.setImplementation(...) in ${place}`;
  return refuse(page, route, 'NO_IMPLEMENTATION', reason);
}

function returnResult(exchange: Exchange, result: unknown): void {
  const { isOver, route } = exchange;
  if (result !== undefined) warnOfUndeclaredResult(route);
  const written = isOver ? undefined : exchange.writeResult(result);
  if (written) exchange.resolve(written);
  else exchange.release();
}

/** The leaves are copied now, so that what middleware does to the arguments stays in main. */
function leavesToForward({ leaves, start, end }: Received, review: Review | undefined): unknown[] {
  const copies = leaves.slice(start, end).map((leaf) => (isObject(leaf) ? copyOf(leaf) : leaf));
  return review?.findings.size ? [review.findings, ...copies] : copies;
}

function runMethod(exchange: Exchange, binding: Binding, leaves: unknown[] | undefined): void {
  const { implementation, remote } = binding;
  const { call, route } = exchange;
  const { name, kind } = route.member;
  const { args } = call;
  exchange.references = referencesFor(binding);
  exchange.run(
    remote
      ? () => remote.call(exchange, { leaves: leaves!, bytes: 0 })
      : () => implementation[name]!(...args, call),
    (result) => void (kind === 'stream' ? pumpStream : returnResult)(exchange, result),
  );
}

/** While the user thinks, a grant may be revoked, and the implementation replaced, moved or disposed. */
function runIfConfirmed(
  { platform }: Server,
  exchange: Exchange,
  leaves: unknown[],
  review: Review | undefined,
): void {
  const { page, route } = exchange;
  awaitConsent(exchange, platform.showDialog, () => {
    const found =
      review?.stillHolds() === false
        ? refuseRevoked(page, route, review)
        : findBinding(page, route, platform.place);
    if (found.ok) runMethod(exchange, found.value, leaves);
    else exchange.turnDown(found.error);
  });
}

/** Takes one call from the gate to its implementation. It is answered exactly once. */
export function startCall(
  server: Server,
  arrival: Arrival,
  message: Received,
  respond: Respond,
): void {
  const { connection, caller } = arrival;
  const page = caller ?? connection;
  const route = server.routes.get(message.route);
  // What main passes on for a page, it traces itself.
  const trace = caller ? undefined : startTrace(server.traceLog, route);
  const fail = (error: WireError): void => {
    const reply = failureMessage(message.id, error);
    trace?.replied(page, reply);
    respond(reply);
  };
  if (!route) return fail(DENIED);
  const review = reviewFor(arrival, route, message);
  const admitted = admit(arrival, route, message, argumentsOf, trace, review);
  if (!admitted.ok) return fail(admitted.error);
  const found = findBinding(page, route, server.platform.place);
  if (!found.ok) return fail(found.error);
  const { kind, confirm } = route.member;
  // Main has asked about what it passes on, and needs no consent for its own calls.
  const needsConsent = confirm !== undefined && !connection.isMain;
  // A call that may be passed on is kept both as its values and as its leaves. A read may be, since
  // it starts again if its interface moves meanwhile.
  const keepsLeaves = needsConsent || kind === 'store' || found.value.remote !== undefined;
  const bytes = weightOfCall(message) * (keepsLeaves ? 2 : 1) + (review?.addedBytes ?? 0);
  if (!hasRoom(connection, route, bytes)) return fail(refuseForRoom(page, route).error);

  const args =
    kind === 'store' ? admitted.value.slice(0, route.member.parameters.length) : admitted.value;
  const exchange = new Exchange(arrival, message.id, route, args, respond, trace);
  exchange.hold(bytes);
  const leaves = keepsLeaves ? leavesToForward(message, review) : undefined;
  if (kind === 'store')
    return readStore(
      exchange,
      found.value,
      requestIn(arrival, route, admitted.value, leaves!, review),
    );
  if (needsConsent) runIfConfirmed(server, exchange, leaves!, review);
  else runMethod(exchange, found.value, leaves);
}
