// Reads messages from pages. Nothing about their shape is taken on trust.
import { EipcError } from '../wire/errors.js';
import {
  ACK,
  CALL,
  CANCEL,
  FAILURE,
  IMPLEMENT,
  PRELOAD_SIDE,
  RESULT,
  WATCH,
  type Call,
  type Message,
  type Side,
} from '../wire/messages.js';
import { startCall } from './calls.js';
import type { Respond } from './exchange.js';
import type { Arrival } from './gate.js';
import type { Hub } from './hub.js';

const CANCELLED = new EipcError('CANCELLED', 'The page cancelled this call.');

/** A client can speak only of its own calls, not of those of the other side of its page. */
const isOwnId = (id: unknown, side: Side): boolean =>
  Number.isSafeInteger(id) && (id as number) % 2 === side;

export function isCall(message: Message | undefined, { page, side }: Arrival): message is Call {
  return message?.[0] === CALL && isOwnId(message[1], side) && !page?.running.has(message[1]);
}

export function receiveCall(hub: Hub, arrival: Arrival, message: Call, respond: Respond): void {
  startCall(arrival, message[1], hub.routes.get(message[2]), message.slice(3), respond);
}

export function receive(hub: Hub, arrival: Arrival, message: Message, respond: Respond): void {
  const { page, side } = arrival;
  if (isCall(message, arrival)) return receiveCall(hub, arrival, message, respond);
  if (!page) return;
  if (message[0] === WATCH || message[0] === IMPLEMENT) {
    // Neither gives the page anything: access is checked when main next has something to send.
    const route = hub.routes.get(message[1]);
    if (!route || !(route.service.model.bridged || side === PRELOAD_SIDE)) return;
    if (message[0] === WATCH) page.versions.delete(route);
    else if (message[2] === true) page.implemented.set(route.service, side);
    else if (page.implemented.get(route.service) === side) page.implemented.delete(route.service);
    return;
  }
  if (!isOwnId(message[1], side)) return;
  switch (message[0]) {
    case CANCEL:
      return page.running.get(message[1])?.abort(CANCELLED);
    case ACK:
      return Number.isSafeInteger(message[2])
        ? page.running.get(message[1])?.onItemsRead?.(message[2])
        : undefined;
    case RESULT:
    case FAILURE:
      return page.questions.get(message[1])?.answer(message, arrival.mayShare);
  }
}
