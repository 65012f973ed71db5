// The ways in from a page. They differ only in how the reply goes back.
import { pack, unpack } from '../wire/codec.js';
import type { MemberKind } from '../wire/manifest.js';
import {
  CLOSED,
  FAILURE,
  HELLO_CHANNEL,
  PAGE_SIDE,
  PRELOAD_SIDE,
  PUSH_CHANNEL,
  SEND_CHANNEL,
  SYNC_CHANNEL,
  type Packet,
  type Push,
  type SyncReply,
} from '../wire/messages.js';
import type { Respond } from './exchange.js';
import { DENIED, type Arrival } from './gate.js';
import type { IpcEvent, IpcListener } from './host.js';
import type { Hub } from './hub.js';
import { isCall, receive, receiveCall } from './inbox.js';
import { warnOnce } from './log.js';
import type { Route } from './services.js';
import { welcome } from './welcome.js';

const ASYNC_KINDS: MemberKind[] = ['call', 'store', 'stream'];
const SYNC_KINDS: MemberKind[] = ['sync', 'store'];
const MAX_TOKEN_LENGTH = 64;

/** `seen` is the number of the last push that the page has received. */
type Envelope = [
  token?: unknown,
  side?: unknown,
  seen?: unknown,
  packet?: unknown,
  ...rest: unknown[],
];

function arrive(
  hub: Hub,
  event: IpcEvent,
  [token, side, , packet]: Envelope,
  kinds: MemberKind[],
): Arrival {
  return {
    page: hub.pages.senderOf(event, token),
    side: side === PRELOAD_SIDE ? PRELOAD_SIDE : PAGE_SIDE,
    kinds,
    mayShare: typeof packet !== 'string',
  };
}

/** Without this, a client that main has forgotten would wait for ever. */
function tellClosed({ senderFrame }: IpcEvent, token: unknown): void {
  if (typeof token !== 'string' || token.length > MAX_TOKEN_LENGTH) return;
  try {
    senderFrame?.postMessage(PUSH_CHANNEL, [
      token,
      Infinity,
      PAGE_SIDE,
      pack([CLOSED]),
    ] satisfies Push);
  } catch {
    // The frame is gone, and so is whoever was waiting.
  }
}

function onSend(hub: Hub, event: IpcEvent, envelope: Envelope): void {
  // In case it came by sendSync, which freezes its page until it is answered.
  event.returnValue = null;
  const arrival = arrive(hub, event, envelope, ASYNC_KINDS);
  const { page, side } = arrival;
  const respond: Respond = (packet) => !page || !packet || page.pusher.post(side, packet);
  for (const message of unpack(envelope[3])) receive(hub, arrival, message, respond);
  if (!page) tellClosed(event, envelope[0]);
}

function onSync(hub: Hub, event: IpcEvent, envelope: Envelope): void {
  const arrival = arrive(hub, event, envelope, SYNC_KINDS);
  const pusher = arrival.page?.pusher;
  const lastPushBefore = pusher?.flush();
  if (pusher) pusher.syncCallsInProgress++;
  const respond: Respond = (packet = pack([FAILURE, 0, DENIED])) => {
    try {
      // Electron's own failure to clone a reply would leave the page frozen.
      const reply = typeof packet === 'string' ? packet : structuredClone(packet);
      const pushes =
        pusher && pusher.flush() !== lastPushBefore ? pusher.takeUnseen(envelope[2]) : [];
      event.returnValue = [reply, pushes] satisfies SyncReply;
    } catch {
      return false;
    }
    if (pusher) pusher.syncCallsInProgress--;
    return true;
  };
  const [message] = unpack(envelope[3]);
  if (isCall(message, arrival)) receiveCall(hub, arrival, message, respond);
  else respond();
}

const CALL_KINDS: MemberKind[] = ['call'];

/** The `ipcMain.handle` listener of one method. */
export function routeListener(hub: Hub, route: Route): IpcListener {
  return (event, ...envelope) =>
    new Promise<Packet | undefined>((resolve) => {
      const arrival = arrive(hub, event, envelope, CALL_KINDS);
      const { page, side } = arrival;
      const [message] = unpack(envelope[3]);
      if (!isCall(message, arrival) || message[2] !== route.id)
        return resolve(pack([FAILURE, 0, DENIED]));
      receiveCall(hub, arrival, message, (packet) => {
        // The reply to an invoke can overtake pushes, so behind any it goes as one more push.
        const isDirect =
          !page || !packet || (typeof packet === 'string' && page.pusher.isCaughtUp(envelope[2]));
        if (!isDirect && !page.pusher.post(side, packet)) return false;
        resolve(isDirect ? packet : undefined);
        return true;
      });
    });
}

export function listen(hub: Hub): void {
  const on = (channel: string, listener: (event: IpcEvent, args: unknown[]) => void): void => {
    hub.host.ipc.on(channel, (event, ...args) => {
      try {
        listener(event, args);
      } catch (error) {
        // An uncaught error in main opens a dialog, which no page may be able to cause.
        event.returnValue = null;
        warnOnce(hub, 'internal', () => ['A message from a page could not be handled:', error]);
      }
    });
  };
  on(HELLO_CHANNEL, (event, [protocol]) => (event.returnValue = welcome(hub, event, protocol)));
  on(SEND_CHANNEL, (event, envelope) => onSend(hub, event, envelope));
  on(SYNC_CHANNEL, (event, envelope) => onSync(hub, event, envelope));
}
