// The ways in from a page. They differ only in how the reply goes back.
import { pack, toPacket, unpack } from '../wire/codec.js';
import type { MemberKind } from '../wire/manifest.js';
import {
  CLOSED,
  FAILURE,
  HELLO_CHANNEL,
  PAGE_SIDE,
  LANE_CHANNEL,
  sideOf,
  PUSH_CHANNEL,
  routeChannel,
  SEND_CHANNEL,
  SYNC_CHANNEL,
  type Message,
  type Push,
  type SyncReply,
} from '../wire/messages.js';
import { isTooDeepToClone } from '../wire/objects.js';
import type { Respond } from './exchange.js';
import { DENIED, type Arrival } from './gate.js';
import type { IpcEvent, IpcListener } from './host.js';
import type { Hub } from './hub.js';
import { isCall, receive, receiveCall } from './inbox.js';
import { Lane, type Reply } from './lane.js';
import type { Page } from './page.js';
import { warnOnce } from './log.js';
import type { Route } from './services.js';
import { welcome } from './welcome.js';

const ASYNC_KINDS: MemberKind[] = ['call', 'store', 'stream'];
const SYNC_KINDS: MemberKind[] = ['sync', 'store'];
const CALL_KINDS: MemberKind[] = ['call'];
const MALFORMED = pack([FAILURE, 0, DENIED]);
const MAX_STRANGER_LENGTH = 16_384;
const MAX_TOKEN_LENGTH = 64;

/** `seen` is the number of the last push that the page has received. */
type Envelope = [
  token?: unknown,
  side?: unknown,
  seen?: unknown,
  packet?: unknown,
  ...rest: unknown[],
];

/** Reads the sender's frame once for the whole packet. */
function withArrival<Result>(
  page: Page | undefined,
  envelope: Envelope,
  kinds: MemberKind[],
  handle: (arrival: Arrival) => Result,
): Result {
  page?.readFacts();
  try {
    return handle({
      page,
      side: sideOf(envelope[1]),
      kinds,
      mayShare: typeof envelope[3] !== 'string',
    });
  } finally {
    page?.expireFacts();
  }
}

/** A stranger's packet is read only to report its refusals, which is not worth a large parse. */
function messagesIn({ 3: packet }: Envelope, { page }: Arrival): Message[] {
  const isLarge = typeof packet === 'string' && packet.length > MAX_STRANGER_LENGTH;
  return isLarge && !page?.hasInterfaces ? [] : unpack(packet);
}

/** Without this, a client that main has forgotten would wait for ever. */
function tellClosed({ senderFrame }: IpcEvent, token: unknown): void {
  if (typeof token !== 'string' || token.length > MAX_TOKEN_LENGTH) return;
  try {
    senderFrame?.postMessage(PUSH_CHANNEL, [
      token,
      Infinity,
      PAGE_SIDE,
      toPacket(pack([CLOSED])),
    ] satisfies Push);
  } catch {
    // The frame is gone, and so is whoever was waiting.
  }
}

function onSend(hub: Hub, event: IpcEvent, envelope: Envelope, arrival: Arrival): void {
  answerNothing(event);
  const { page, side } = arrival;
  const respond: Respond = (packed) => !page || !packed || page.pusher.post(side, packed);
  for (const message of messagesIn(envelope, arrival)) receive(hub, arrival, message, respond);
  if (!page) tellClosed(event, envelope[0]);
}

function onSync(hub: Hub, event: IpcEvent, envelope: Envelope, arrival: Arrival): void {
  const pusher = arrival.page?.pusher;
  const lastPushBefore = pusher?.flush();
  if (pusher) pusher.syncCallsInProgress++;
  const respond: Respond = (packed = MALFORMED) => {
    try {
      if (packed instanceof Set && isTooDeepToClone(packed)) return false;
      // Electron's own failure to clone a reply would leave the page frozen.
      const reply = packed instanceof Set ? structuredClone(packed) : toPacket(packed);
      const pushes =
        pusher && pusher.flush() !== lastPushBefore ? pusher.takeUnseen(envelope[2]) : [];
      event.returnValue = [reply, pushes] satisfies SyncReply;
    } catch {
      return false;
    }
    if (pusher) pusher.syncCallsInProgress--;
    return true;
  };
  const [message] = messagesIn(envelope, arrival);
  if (isCall(message, arrival)) receiveCall(hub, arrival, message, respond);
  else respond();
}

/** `route` is the one whose own channel the call came by, if it did. */
function onLoneCall(
  hub: Hub,
  envelope: Envelope,
  arrival: Arrival,
  route?: Route,
): Reply | Promise<Reply> {
  const { page, side } = arrival;
  const message = messagesIn(envelope, arrival)[0];
  if (!isCall(message, arrival) || (route && message[2] !== route.id))
    return toPacket(MALFORMED) as string;
  let reply: Reply | null = null;
  let settle = (packet: Reply): void => void (reply = packet);
  receiveCall(hub, arrival, message, (packed) => {
    // A direct reply can overtake pushes, so behind any it goes as one more push.
    const isDirect =
      !page || !packed || (!(packed instanceof Set) && page.pusher.isCaughtUp(envelope[2]));
    if (!isDirect && !page.pusher.post(side, packed)) return false;
    settle(isDirect && packed ? (toPacket(packed) as string) : undefined);
    return true;
  });
  return reply !== null ? reply : new Promise((resolve) => (settle = resolve));
}

/** The `ipcMain.handle` listener of one method. */
function routeListener(hub: Hub, route: Route): IpcListener {
  return (event, ...envelope) => {
    const page = hub.pages.senderOf(event, envelope[0]);
    if (!page) tellClosed(event, envelope[0]);
    return withArrival(page, envelope, CALL_KINDS, (arrival) =>
      onLoneCall(hub, envelope, arrival, route),
    );
  };
}

/** A sendSync freezes its page until it is answered, on whatever channel it came. */
const answerNothing: IpcListener = (event) => (event.returnValue = null);

export function openRoute(hub: Hub, route: Route): void {
  hub.routes.set(route.id, route);
  if (route.member.kind !== 'call') return;
  const channel = routeChannel(route.id);
  hub.host.ipc.handle(channel, routeListener(hub, route));
  hub.host.ipc.on(channel, answerNothing);
}

export function closeRoute({ routes, host }: Hub, { id }: Route): void {
  routes.delete(id);
  host.ipc.removeHandler(routeChannel(id));
  host.ipc.removeAllListeners(routeChannel(id));
}

/** An uncaught error in main opens a dialog, which no page may be able to cause. */
function reportFault(hub: Hub, error: unknown): undefined {
  warnOnce(hub, 'internal', () => ['A message from a page could not be handled:', error]);
}

/** Brings a page's one port, or a call that the page also sent over it. */
function onLane(hub: Hub, event: IpcEvent, [token, call]: unknown[]): void {
  answerNothing(event);
  const page = hub.pages.senderOf(event, token);
  const port = event.ports?.[0];
  if (!page || !port || page.lane) return page?.lane?.receive(call);
  page.lane = new Lane(port, (...rest) => {
    const envelope: Envelope = [token, ...rest];
    try {
      return withArrival(page, envelope, CALL_KINDS, (arrival) =>
        onLoneCall(hub, envelope, arrival),
      );
    } catch (error) {
      return reportFault(hub, error);
    }
  });
}

export function listen(hub: Hub): void {
  const on = (channel: string, listener: (event: IpcEvent, args: unknown[]) => void): void => {
    hub.host.ipc.on(channel, (event, ...args) => {
      try {
        listener(event, args);
      } catch (error) {
        answerNothing(event);
        reportFault(hub, error);
      }
    });
  };
  const onPacket = (channel: string, kinds: MemberKind[], handle: typeof onSend): void =>
    on(channel, (event, envelope) =>
      withArrival(hub.pages.senderOf(event, envelope[0]), envelope, kinds, (arrival) =>
        handle(hub, event, envelope, arrival),
      ),
    );
  on(HELLO_CHANNEL, (event, [protocol]) => (event.returnValue = welcome(hub, event, protocol)));
  on(PUSH_CHANNEL, (event) => answerNothing(event));
  on(LANE_CHANNEL, (event, args) => onLane(hub, event, args));
  onPacket(SEND_CHANNEL, ASYNC_KINDS, onSend);
  onPacket(SYNC_CHANNEL, SYNC_KINDS, onSync);
}
