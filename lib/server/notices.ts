// What a page says of itself. It gains nothing by it: access is checked when main has something to send.
import {
  HEARD,
  IMPLEMENT,
  LISTEN,
  PAGE_SIDE,
  START,
  WATCH,
  type Received,
  type Side,
} from '../wire/messages.js';
import { isCount } from '../wire/objects.js';
import type { Connection } from './connection.js';
import type { Server } from './server.js';

export function takeNotice(
  server: Server,
  connection: Connection,
  side: Side,
  { type, id, route: routeId, leaves, start }: Received,
): void {
  const route = server.routes.get(routeId);
  if (!route || (side === PAGE_SIDE && !route.service.model.bridged)) return;
  const { implemented, held, granted } = connection;
  if (!granted.includes(route.service)) return;
  const value = leaves[start];
  if (type === WATCH) {
    held[side].delete(route);
  } else if (type === IMPLEMENT) {
    if (value === true) implemented.set(route.service, side);
    else if (implemented.get(route.service) === side) implemented.delete(route.service);
  } else if (type === LISTEN && connection.phase === 'live') {
    server.queues.get(route)?.setListening(connection, side, value === true ? id : undefined);
  } else if (type === HEARD && isCount(value)) {
    server.queues.get(route)?.confirm(connection, side, id, value);
  }
  const { access, bindings } = route.service;
  if ((type === START || type === LISTEN) && access.allows(connection.facts, true))
    bindings.serving(connection)?.remote?.use();
}
