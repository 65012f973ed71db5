import { EVENT, memberMessage, type Encoded } from '../../wire/messages.js';
import { invalidArgument, type Route } from '../modules/services.js';
import type { Server } from '../server.js';
import { startTrace, type Trace } from '../trace/trace.js';
import type { Addressees } from './addressees.js';

export function sendEvent(
  server: Server,
  route: Route,
  args: Encoded,
  to: Addressees,
  trace: Trace | undefined,
): void {
  const { service } = route;
  const message = memberMessage(EVENT, route.id, args);
  if (route.member.queued) return server.queues.get(route)?.add(message, to, trace);
  server.line.together(() => {
    for (const page of server.audience(service, to)) {
      const sides = page.audienceOf(service);
      if (sides.length > 0) trace?.sent(page, args);
      page.downlink.post(sides, message);
    }
    trace?.dispatched();
  });
}

export function dispatchEvent(server: Server, route: Route, args: unknown[], to: Addressees): void {
  const trace = startTrace(server.traceLog, route);
  const written = route.args.writeChecked(args);
  if (!written.ok) throw invalidArgument(route, written.reason);
  const main = server.mainFor(route.service);
  if (!main) return sendEvent(server, route, written.value, to, trace);
  // Main chooses the pages, and keeps what has to wait.
  const body = { ...written.value, leaves: [to.aim, ...written.value.leaves] };
  if (to.areGone()) return;
  main.downlink.post(main.audienceOf(route.service), memberMessage(EVENT, route.id, body));
}
