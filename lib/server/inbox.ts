// The ways in from a page. They differ only in how a reply goes back, and take nothing on trust.
import { Budget, MAX_DEPTH } from '../values/budget.js';
import { Meter } from '../values/meter.js';
import { EipcError } from '../wire/errors.js';
import {
  ACK,
  CALL,
  CANCEL,
  FAILURE,
  PATCH,
  RESULT,
  STATE,
  UNDECLARED_RESULT,
  type Message,
  type Received,
  type Side,
} from '../wire/messages.js';
import { isCount } from '../wire/objects.js';
import { UNNUMBERED } from '../wire/order.js';
import { afterOf, isPacket, pack, unpack, type Packet, type SyncReply } from '../wire/packets.js';
import { startCall } from './calls.js';
import type { Connection } from './connection.js';
import type { Port } from './control.js';
import { ONLY } from './downlink.js';
import type { Respond } from './exchange.js';
import { failureMessage } from './failures.js';
import { DENIED, type Arrival } from './gate.js';
import { reportingFaults } from './log.js';
import { takeNotice } from './notices.js';
import type { Server } from './server.js';
import type { Service } from './services.js';

/** Who sent a packet. There is no connection for a page that main does not know. */
export interface Sender {
  connection: Connection | undefined;
  side: Side;
  /** In a utility process: main, for itself or for a page. */
  isMain?: boolean;
}

const CANCELLED = new EipcError('CANCELLED', 'The page cancelled this call.');
/** What may wait for a packet that has not come. Beyond it, main stops waiting. */
const EARLY_LIMITS = { maxBytes: 256 * 1024 * 1024, maxValues: 16e6, maxDepth: MAX_DEPTH + 1 };
const MIN_EARLY_BYTES = 1024;

function mayWait(connection: Connection, packet: Packet): boolean {
  // The missing packet may tell of a pushState, but no packet can set a dynamic_global.
  const mayGainAccess = (service: Service): boolean =>
    connection.mayCall(service) || !service.access.allows(connection.facts, true);
  if (!connection.granted.some(mayGainAccess)) return false;
  if (!connection.order.isWaiting) connection.earlyBudget = new Budget(EARLY_LIMITS);
  const budget = connection.earlyBudget!;
  try {
    budget.charge(MIN_EARLY_BYTES);
    new Meter(budget, new Map()).measure(packet, false);
    return true;
  } catch {
    return false;
  }
}

function inOrder(server: Server, { connection }: Sender, packet: Packet, take: () => void): void {
  if (!connection) return take();
  const { order, downlink } = connection;
  const mustGoOn = order.isEarly(packet) && !mayWait(connection, packet);
  order.add(packet, () => reportingFaults(server, take));
  if (mustGoOn) order.stopWaiting();
  downlink.confirm(afterOf(packet));
}

/** A client can speak only of its own calls, not of those of the other side of its page. */
const isOwn = ({ id }: Received, side: Side): boolean => id % 2 === side;

const isNewCall = (message: Received, { connection, side }: Sender): boolean =>
  message.type === CALL && isOwn(message, side) && !connection?.running.has(message.id);

const arrivalOf = ({ connection, side }: Sender, way: Arrival['way']): Arrival => ({
  connection,
  side,
  way,
  owners: new Map(),
});

const respondByPort =
  ({ connection, side }: Sender): Respond =>
  (reply) =>
    reply && connection?.downlink.post(ONLY[side], reply);

const packReply = ({ connection }: Sender, reply: Message): Packet =>
  connection?.downlink.packReply(reply) ?? pack(UNNUMBERED, 0, [reply]);

function takeFollowUp(connection: Connection, message: Received, { owners }: Arrival): void {
  const { type, id, leaves, start } = message;
  const count = leaves[start];
  if (type === CANCEL) connection.running.get(id)?.abort(CANCELLED);
  else if (type === ACK && isCount(count)) connection.running.get(id)?.onItemsRead?.(count);
  else if (type === RESULT || type === UNDECLARED_RESULT || type === FAILURE)
    connection.questions.get(id)?.answer(message, owners);
}

export function receiveByPort(server: Server, sender: Sender, packet: unknown): void {
  if (!isPacket(packet)) return;
  inOrder(server, sender, packet, () => {
    const arrival = arrivalOf(sender, sender.isMain ? 'main' : 'port');
    const respond = respondByPort(sender);
    for (const message of unpack(packet)) {
      if (isNewCall(message, sender)) startCall(server, arrival, message, respond);
      else if (sender.connection && isOwn(message, sender.side))
        takeFollowUp(sender.connection, message, arrival);
    }
  });
}

/** Runs the work that a port's message causes. */
export type OnPortMessage = (work: () => void) => void;

/** A port speaks for the page that sent it, for as long as that page lasts. False if it is refused. */
export function attachPort(
  server: Server,
  sender: Sender,
  port: Port,
  onPortMessage: OnPortMessage,
): boolean {
  if (!sender.connection?.downlink.attach(sender.side, port)) {
    port.close();
    return false;
  }
  port.on('message', ({ data }) => onPortMessage(() => receiveByPort(server, sender, data)));
  port.start();
  return true;
}

/** Takes calls of one method. The first one's reply goes back this way, and any other by the port. */
export function receiveByRoute(
  server: Server,
  sender: Sender,
  route: number,
  packet: unknown,
  answer: (reply?: Packet) => void,
): void {
  if (!isPacket(packet)) return answer();
  inOrder(server, sender, packet, () => {
    const arrival = arrivalOf(sender, 'route');
    let respond: Respond | undefined = (reply) => answer(reply && packReply(sender, reply));
    for (const message of unpack(packet)) {
      if (message.route !== route || !isNewCall(message, sender)) continue;
      startCall(server, arrival, message, respond ?? respondByPort(sender));
      respond = undefined;
    }
    respond?.();
  });
}

const hasUpdateOf = (route: number, missed: SyncReply['missed']): boolean =>
  missed.some(({ packet }) =>
    unpack(packet).some((each) => each.route === route && [STATE, PATCH].includes(each.type)),
  );

/** The page cannot hear its port while it waits, so what must come first goes with the reply. */
export function receiveSync(
  server: Server,
  sender: Sender,
  packet: unknown,
  answer: (reply: SyncReply) => void,
): void {
  const refuse = (): void =>
    answer({ reply: packReply(sender, failureMessage(0, DENIED)), missed: [] });
  if (!isPacket(packet)) return refuse();
  inOrder(server, sender, packet, () => {
    const [message] = unpack(packet);
    if (!message || !isNewCall(message, sender)) return refuse();
    const downlink = sender.connection?.downlink;
    const lastBefore = downlink?.flush();
    if (downlink) downlink.syncCallsInProgress++;
    const route = server.routes.get(message.route);
    startCall(server, arrivalOf(sender, 'sync'), message, (reply) => {
      const hasSent = downlink?.flush() !== lastBefore;
      const isRead = route?.member.kind === 'store' && reply?.type !== FAILURE;
      // The search costs as much as is kept, however small the call.
      const missed = hasSent || isRead ? (downlink?.sentAfter(afterOf(packet)) ?? []) : [];
      const isNeeded = hasSent || hasUpdateOf(message.route, missed);
      if (downlink) downlink.syncCallsInProgress--;
      if (reply) answer({ reply: packReply(sender, reply), missed: isNeeded ? missed : [] });
      else refuse();
    });
  });
}

/** A notice holds as soon as it comes, and its number makes later packets wait for it. */
export function receiveNotice(server: Server, sender: Sender, packet: unknown): void {
  const { connection, side } = sender;
  if (!connection || !isPacket(packet)) return;
  for (const notice of unpack(packet)) takeNotice(server, connection, side, notice);
  inOrder(server, sender, packet, () => {});
}
