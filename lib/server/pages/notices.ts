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
} from '../../wire/messages.js';
import { setAnswering } from '../calls/questions.js';
import type { Server } from '../server.js';
import { heldState } from '../stores/held.js';
import type { Connection } from './connection.js';

export function takeNotice(
  server: Server,
  connection: Connection,
  side: Side,
  { type, id, route: routeId, leaves, start }: Received,
): void {
  const route = server.routes.get(routeId);
  if (!route || connection.phase === 'closed' || !connection.grants.has(route.service)) return;
  const { service } = route;
  if (side === PAGE_SIDE && !service.model.bridged) return;
  const value = leaves[start];
  const queue = server.queues.get(route);
  if (type === WATCH) heldState(connection, side, route).forget();
  else if (type === IMPLEMENT) setAnswering(connection, side, service, value as boolean);
  else if (type === HEARD) queue?.confirm(connection, side, id, value as number);
  else if (connection.phase !== 'live') return;
  else if (type === LISTEN) queue?.setListening(connection, side, value ? id : undefined);
  const isListening = type === START || (type === LISTEN && value);
  if (isListening && service.access.allows(connection.facts, true))
    service.bindings.serving(connection.where)?.remote?.start();
}
