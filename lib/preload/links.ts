import { pack, toPacket } from '../wire/codec.js';
import { libraryError } from '../wire/errors.js';
import type { Link } from '../wire/link.js';
import {
  FAILURE,
  HELLO_CHANNEL,
  PAGE_SIDE,
  PRELOAD_SIDE,
  PROTOCOL,
  PUSH_CHANNEL,
  routeChannel,
  SEND_CHANNEL,
  SYNC_CHANNEL,
  type Packet,
  type Push,
  type Side,
  type SyncReply,
  type Welcome,
} from '../wire/messages.js';
import { Lane, type LaneIpc } from './lane.js';

/** The part of `ipcRenderer` that the preload uses. */
export interface RendererIpc extends LaneIpc {
  sendSync(channel: string, ...args: unknown[]): unknown;
  invoke(channel: string, ...args: unknown[]): Promise<unknown>;
  on(channel: string, listener: (event: unknown, push: Push) => void): unknown;
}

const NO_HANDLER = libraryError(
  'DENIED',
  'main did not answer. If the module was unregistered, reload the page',
);

const unanswered = (id: number): Packet => toPacket(pack([FAILURE, id, NO_HANDLER]));

/** Says hello to main, and gives a link for each side of the page. */
export function openLinks(ipc: RendererIpc): [preload: Link, page: Link] {
  const {
    token,
    problem,
    bridged = '[]',
    unbridged = '[]',
  } = (ipc.sendSync(HELLO_CHANNEL, PROTOCOL) ?? {}) as Welcome;
  const receivers: ((packet: Packet) => void)[] = [];
  const turnEnders: (() => void)[] = [];
  const inbox: Push[] = [];
  const lane = new Lane(ipc, token, (side, packet) => receivers[side]?.(packet));
  let lastSender: Side | undefined;
  let seen = 0;

  function deliver(push: Push): void {
    // A push comes twice if a sync reply has brought it along.
    if (push[0] !== token || push[1] <= seen) return;
    if (push[1] < Infinity) seen = push[1];
    // A listener's sync call can bring a push in the middle of another, which must finish first.
    if (inbox.push(push) > 1) return;
    try {
      for (const [, , side, packet] of inbox) {
        receivers[PRELOAD_SIDE]?.(packet);
        if (side === PAGE_SIDE) receivers[PAGE_SIDE]?.(packet);
      }
    } finally {
      inbox.length = 0;
    }
  }
  ipc.on(PUSH_CHANNEL, (_event, push) => deliver(push));

  /** What the other side still has queued was called earlier, so it leaves first. */
  function takeTurn(side: Side): number {
    if (lastSender !== undefined && lastSender !== side) turnEnders[lastSender]?.();
    lastSender = side;
    return lane.next();
  }

  const link = (side: Side, manifest: string): Link => ({
    protocol: PROTOCOL,
    problem,
    side,
    manifest,
    attach(receive, endTurn) {
      receivers[side] = receive;
      turnEnders[side] = endTurn;
    },
    send(packet, route, id) {
      const number = takeTurn(side);
      if (route === undefined) return ipc.send(SEND_CHANNEL, token, side, seen, packet);
      if (lane.take(side, seen, packet)) return;
      ipc.invoke(routeChannel(Number(route)), token, side, seen, packet).then(
        (reply) => lane.answered(number, side, reply as string | undefined),
        () => receivers[side]?.(unanswered(id!)),
      );
    },
    sendSync(packet) {
      takeTurn(side);
      const answer = ipc.sendSync(SYNC_CHANNEL, token, side, seen, packet) as SyncReply | null;
      answer?.[1].forEach(deliver);
      return answer?.[0] ?? unanswered(0);
    },
  });
  return [link(PRELOAD_SIDE, unbridged), link(PAGE_SIDE, bridged)];
}
