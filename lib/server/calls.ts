import type { CheckedPayload } from '../values/checked-payload.js';
import type { WireError } from '../wire/errors.js';
import type { Received } from '../wire/messages.js';
import { referencesFor, type Binding } from './bindings.js';
import type { Connection } from './connection.js';
import { Exchange, type Respond } from './exchange.js';
import { failureMessage } from './failures.js';
import { admit, DENIED, refuse, type Arrival, type Verdict } from './gate.js';
import type { Server } from './server.js';
import { warnOfUndeclaredResult, type Route } from './services.js';
import { readStore } from './store-reads.js';
import { pumpStream } from './streams.js';
import { startTrace } from './trace.js';

const argumentsOf = (route: Route): CheckedPayload => route.args;

function findBinding(connection: Connection, route: Route, place: string): Verdict<Binding> {
  const { member, service } = route;
  if (member.notImplemented) {
    const reason = 'the schema marks this as [NotImplemented]';
    return refuse(connection, route, 'NOT_IMPLEMENTED', reason);
  }
  const binding = service.bindings.serving(connection);
  if (binding) return { ok: true, value: binding };
  const reason = `no implementation serves this page. Call ${service.model.name}.setImplementation(...) in ${place}`;
  return refuse(connection, route, 'NO_IMPLEMENTATION', reason);
}

function returnResult(exchange: Exchange, result: unknown): void {
  const { isOver, route } = exchange;
  if (result !== undefined) warnOfUndeclaredResult(route);
  const written = isOver ? undefined : exchange.writeResult(result);
  if (written) exchange.resolve(written);
  else exchange.release();
}

/** Takes one call from the gate to its implementation. It is answered exactly once. */
export function startCall(
  server: Server,
  arrival: Arrival,
  message: Received,
  respond: Respond,
): void {
  const { id, leaves, start, end } = message;
  const route = server.routes.get(message.route);
  const trace = startTrace(server.traceLog, route);
  const fail = (error: WireError): void => {
    const reply = failureMessage(id, error);
    trace?.replied(arrival.connection, reply);
    respond(reply);
  };
  if (!route) return fail(DENIED);
  const admitted = admit(arrival, route, message, argumentsOf, trace);
  if (!admitted.ok) return fail(admitted.error);
  const connection = arrival.connection!;
  const found = findBinding(connection, route, server.platform.place);
  if (!found.ok) return fail(found.error);

  const { name, kind } = route.member;
  const args = kind === 'store' ? [] : admitted.value;
  const exchange = new Exchange({
    connection,
    side: arrival.side,
    id,
    route,
    args,
    respond,
    trace,
    references: referencesFor(found.value),
  });
  if (kind === 'store') {
    const [version] = admitted.value as [number];
    return readStore(exchange, found.value, arrival.way === 'sync' ? { version } : undefined);
  }
  const { implementation, remote } = found.value;
  exchange.run(
    remote
      ? () => remote.call(route.id, { leaves: leaves.slice(start, end), bytes: 0 }, exchange.signal)
      : () => implementation[name]!(...args, exchange.call),
    (result) => void (kind === 'stream' ? pumpStream : returnResult)(exchange, result),
  );
}
