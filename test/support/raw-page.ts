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

/** The leaves of any other message about a member. */
export const about = (type, id, name, ...leaves) => [
  type,
  id,
  routeOf(name),
  leaves.length,
  ...leaves,
];

export const accountOf = ({ frame }) => server.connectionAt(frame).account;

/**
 * Everything arrives at once, and `heard` collects the packets that main sends to the port. It gives
 * no receipts. An address after a packet names a link to a process.
 */
export function rawPage(url = undefined, side = wire.PAGE_SIDE, page = open(url)) {
  const { webContents: sender, frame } = page;
  const ipc = host.ipcFor(sender, frame);
  const identity = [ipc.sendSync(wire.HELLO_CHANNEL, wire.PROTOCOL).token, side];
  const [heard, asked] = [[], []];
  let onMessage;
  const port = {
    on: (_, listener) => (onMessage = listener),
    postMessage: (data) => (typeof data === 'number' ? asked : heard).push(data),
    start() {},
    close: () => (raw.isClosed = true),
  };
  const newEvent = () => ({ sender, processId: frame.processId, frameId: frame.routingId });
  const argumentsFor = (packet, address = []) => [
    [...identity, ...address],
    structuredClone(packet),
  ];
  const raw = {
    page,
    ipc,
    identity,
    heard,
    /** The requests for a receipt. */
    asked,
    isClosed: false,
    port: (packet) => onMessage({ data: structuredClone(packet) }),
    notice: (...args) => ipc.send(wire.NOTICE_CHANNEL, ...argumentsFor(...args)),
    invoke: (...args) => host.handlers.get(wire.CALL_CHANNEL)(newEvent(), ...argumentsFor(...args)),
    /** Gives the event, which has a `returnValue` once main has answered. */
    sync(...args) {
      const event = newEvent();
      host.listeners.get(wire.SYNC_CHANNEL)(event, ...argumentsFor(...args));
      return event;
    },
  };
  ipc.postMessage(wire.PORT_CHANNEL, identity, [port]);
  return raw;
}

/** The address of the first link to the process that serves this member directly. */
export const linkTo = (name) => [
  server.routes.get(routeOf(name)).service.bindings.get(undefined).remote.directTo,
  1,
];
