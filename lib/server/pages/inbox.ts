// The ways in from a page. They differ only in how a reply goes back, and take nothing on trust.
import {
  ACK,
  CALL,
  CANCEL,
  FAILURE,
  FETCH,
  LEAVE,
  type Message,
  type Received,
  type Side,
} from '../../wire/messages.js';
import { UNNUMBERED } from '../../wire/order.js';
import { afterOf, isPacket, numberOf, pack, unpack, type Packet } from '../../wire/packets.js';
import { startCall } from '../calls/calls.js';
import type { Respond } from '../calls/exchange.js';
import type { Arrival } from '../calls/gate.js';
import { DENIED, deny } from '../calls/refusals.js';
import { takeAnswer } from '../calls/questions.js';
import type { Port } from '../control.js';
import { failureMessage } from '../errors/failures.js';
import { reportingFaults } from '../errors/log.js';
import type { Server } from '../server.js';
import { leaveKey } from '../stores/subscriptions.js';
import { startTrace } from '../trace/trace.js';
import type { Connection } from './connection.js';
import { ONLY } from './downlink.js';
import { takeNotice } from './notices.js';
import { messagesIn, toKeep, type Way } from './packet-rules.js';

export interface Sender {
  connection: Connection;
  side: Side;
  /** In a utility process: takes off the leaf that says for which page main passes a call on. */
  takeCaller?(call: Received): Connection | undefined;
}

/** Ends the wait of an `invoke` or a `sendSync`. */
export type Answer = (reply?: unknown) => void;

/** An answer that comes from no gate. */
export function answerWith(way: Way, ...messages: Message[]): unknown {
  const reply = pack(UNNUMBERED, 0, messages);
  return way === 'sync' ? { reply, missed: [] } : reply;
}

export const denial = (way: Way): unknown => answerWith(way, failureMessage(0, DENIED));

/** Gives the replies to calls that reach no gate, since their page is unknown or has no access to a process. */
export function denyCalls(server: Server, calls: Received[], page?: Connection): Message[] {
  for (const call of calls) {
    const route = server.routes.get(call.route);
    if (route && page?.mayCall(route.service)) continue;
    if (route) deny(page, route);
    startTrace(server.traceLog, route)?.failed(page, DENIED);
  }
  return calls.map(({ id }) => failureMessage(id, DENIED));
}

export function denyPacket(server: Server, way: Way, packet: unknown, page?: Connection): unknown {
  const found = isPacket(packet) ? unpack(packet).filter(({ type }) => type === CALL) : [];
  // A stranger has no account, so it gets the work of one call for each packet.
  const failures = denyCalls(server, page ? found : found.slice(0, 1), page);
  return failures.length > 0 ? answerWith(way, ...failures) : denial(way);
}

/** The page cannot hear its port while it waits, so what must come first goes with the reply. */
function respondSync({ downlink }: Connection, call: Received, after: number, answer: Answer) {
  const { route } = call;
  const lastBefore = downlink.flush();
  downlink.syncCallsInProgress++;
  return (reply?: Message): void => {
    const hasSent = downlink.flush() !== lastBefore;
    const isBehind = reply?.type !== FAILURE && downlink.hasUpdateAfter(after, route);
    const missed = hasSent || isBehind ? downlink.handOverAfter(after) : [];
    downlink.syncCallsInProgress--;
    answer(reply ? { reply: downlink.packReply(reply), missed } : denial('sync'));
  };
}

function takeMessage(server: Server, message: Received, arrival: Arrival, respond: Respond): void {
  const { connection, side } = arrival;
  const { type, id, route, leaves, start } = message;
  const running = connection.running.get(id);
  if (type === CANCEL) running?.cancel();
  else if (type === ACK) running?.onItemsRead?.(leaves[start] as number);
  else if (type === LEAVE)
    leaveKey(connection, side, server.routes.get(route), leaves[start] as number);
  else if (type !== CALL) takeAnswer(arrival, message);
  else if (!running) startCall(server, arrival, message, respond);
  else {
    connection.account.cutOff('it gave two calls one number');
    respond();
  }
}

function takePacket(
  server: Server,
  { connection, side, takeCaller }: Sender,
  way: Exclude<Way, 'notice'>,
  packet: Packet,
  messages: Received[],
  answer: Answer,
): void {
  const { downlink, account } = connection;
  const arrival: Arrival = { connection, side, way, owners: new Map() };
  const byPort: Respond = (reply) => reply && downlink.post(ONLY[side], reply);
  let respond = byPort;
  if (way === 'sync') respond = respondSync(connection, messages[0]!, afterOf(packet), answer);
  // Only the first call's reply goes back by `invoke`.
  if (way === 'invoke') respond = (reply) => answer(reply && downlink.packReply(reply, side));
  for (const message of messages) {
    const caller = takeCaller?.(message);
    if (account.isCutOff) respond();
    else takeMessage(server, message, caller ? { ...arrival, caller } : arrival, respond);
    respond = byPort;
  }
  // An unfinished call, and Electron's own `invoke`, would keep the rest of the packet alive.
  if (arrival.owners.size > 0) arrival.owners.clear();
  (packet as unknown[]).length = 0;
  if (Object.keys(packet).length > 0) account.cutOff('it sent a malformed packet');
}

/** Takes whatever came from a page by any way. */
export function receive(
  server: Server,
  sender: Sender,
  way: Way,
  data: unknown,
  answer: Answer,
): void {
  const { connection, side } = sender;
  const { account, downlink, order, grants } = connection;
  if (way === 'port' && typeof data === 'number') return downlink.takeReceipt(side, data);
  const messages = messagesIn(data, way, side, account);
  const packet = data as Packet;
  if (messages && order.isRepeated(numberOf(packet))) {
    // A client whose `invoke` has failed cannot know whether main took that number.
    if (messages.length === 0) return answer();
    account.cutOff('it sent a packet twice');
  }
  if (!messages || account.isCutOff) return answer(denial(way));
  const number = numberOf(packet);
  downlink.confirm(afterOf(packet));
  if (messages[0]?.type === FETCH)
    return downlink.fetch(messages[0].leaves[messages[0].start] as boolean, answer);
  // A notice holds as soon as it comes, and its number makes later packets wait for it.
  if (way === 'notice' && messages[0]) takeNotice(server, connection, side, messages[0]);
  const taking = (taken: Packet, found: Received[]) => (): void => {
    if (way === 'notice') answer();
    else if (!reportingFaults(server, () => takePacket(server, sender, way, taken, found, answer)))
      answer(denial(way));
    else if (way === 'port') answer();
  };
  if (!order.isEarly(number)) return order.add(number, taking(packet, messages));
  // Nothing is kept for a page that was never given anything.
  if (!grants.wasGivenAny) return taking(packet, messages)();
  const kept = toKeep(packet, account);
  if (!kept) return answer(denial(way));
  if (kept.packet !== packet) (packet as unknown[]).length = 0;
  order.addEarly(number, kept.bytes, taking(kept.packet, unpack(kept.packet)));
}

export const noAnswer: Answer = () => {};

/** A port speaks for the page that sent it, for as long as that page lasts. False if it is refused. */
export function attachPort(server: Server, sender: Sender, port: Port): boolean {
  if (!sender.connection.downlink.attach(sender.side, port)) {
    port.close();
    return false;
  }
  port.on('message', ({ data }) =>
    server.platform.onPortMessage(() => receive(server, sender, 'port', data, noAnswer)),
  );
  port.start();
  return true;
}
