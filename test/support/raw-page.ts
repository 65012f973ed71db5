// A page that sends packets as they are given, with no client to keep them well-formed.
import { open } from './app.js';
import { currentHub } from '../../lib/main/hub.js';
import * as wire from '../../lib/wire/messages.js';
import { unpack } from '../../lib/wire/packets.js';

export const { host, server } = currentHub();

export const routeOf = (name) =>
  [...server.routes.values()].find(({ member }) => member.name === name).id;

/** The leaves of one call. */
export const call = (id, name, ...args) => [
  wire.CALL,
  id,
  routeOf(name),
  args.length + 1,
  null,
  ...args,
];

/** The error's code for each failure, and the first leaf of any other message. */
export const outcomes = (packet) =>
  unpack(packet).map(({ type, leaves, start, end }) =>
    type === wire.FAILURE ? leaves[start].code : leaves.slice(start, end)[0],
  );

/** Everything arrives at once, and `heard` collects what main sends to the port. */
export function rawPage(url = undefined, side = wire.PAGE_SIDE) {
  const page = open(url);
  const { webContents: sender, frame } = page;
  const ipc = host.ipcFor(sender, frame);
  const identity = [ipc.sendSync(wire.HELLO_CHANNEL, wire.PROTOCOL).token, side];
  const heard = [];
  let onMessage;
  const port = {
    on: (_, listener) => (onMessage = listener),
    postMessage: (packet) => heard.push(packet),
    start() {},
    close() {},
  };
  ipc.postMessage(wire.PORT_CHANNEL, identity, [port]);
  const newEvent = () => ({ sender, processId: frame.processId, frameId: frame.routingId });
  return {
    page,
    heard,
    port: (packet) => onMessage({ data: structuredClone(packet) }),
    notice: (packet) => ipc.send(wire.NOTICE_CHANNEL, identity, packet),
    route: (packet, route) =>
      host.handlers.get(wire.routeChannel(route))(newEvent(), identity, structuredClone(packet)),
    /** Gives the event, which has a `returnValue` once main has answered. */
    sync(packet) {
      const event = newEvent();
      host.listeners.get(wire.SYNC_CHANNEL)(event, identity, structuredClone(packet));
      return event;
    },
  };
}
