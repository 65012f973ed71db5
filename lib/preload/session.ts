import {
  unwrap,
  wrap,
  type ClientPort,
  type Grant,
  type LinkUser,
  type Transport,
} from '../wire/link.js';
import type { ModuleManifest } from '../wire/manifest.js';
import {
  GRANTS_CHANNEL,
  HELLO_CHANNEL,
  NOTICE_CHANNEL,
  PAGE_SIDE,
  PLACES_CHANNEL,
  PORT_CHANNEL,
  PRELOAD_SIDE,
  PROTOCOL,
  routeChannel,
  SYNC_CHANNEL,
  type Place,
  type Side,
  type Welcome,
} from '../wire/messages.js';
import type { Sibling } from '../wire/order.js';
import type { Packet, SyncReply } from '../wire/packets.js';

/** The part of `ipcRenderer` that a session uses. */
export interface RendererIpc<Port> {
  send(channel: string, ...args: unknown[]): void;
  sendSync(channel: string, ...args: unknown[]): unknown;
  invoke(channel: string, ...args: unknown[]): Promise<unknown>;
  postMessage(channel: string, message: unknown, ports: Port[]): void;
}

export type OpenChannel<Port> = () => { port1: ClientPort; port2: Port };

/**
 * Apps and their libraries wrap these methods, before and after this script. A wrapper that held a
 * packet back would keep the page's next sync call waiting for it, so the class's own are taken.
 */
function withoutWrappers<Port>(ipc: RendererIpc<Port>): RendererIpc<Port> {
  const original = Object.getPrototypeOf(ipc) as Partial<RendererIpc<Port>>;
  return {
    send: (original.send ?? ipc.send).bind(ipc),
    sendSync: (original.sendSync ?? ipc.sendSync).bind(ipc),
    invoke: (original.invoke ?? ipc.invoke).bind(ipc),
    postMessage: (original.postMessage ?? ipc.postMessage).bind(ipc),
  };
}

/** Without `receive`, so that the page's scripts cannot put words in main's mouth. */
const siblingOf = ({ yieldTurn, advance }: LinkUser): Sibling => ({ yieldTurn, advance });

/** Whom a transport leads to: main, or one link to a utility process. */
interface Destination {
  address: [] | [process: number, epoch: number];
  users: (LinkUser | undefined)[];
}

/** With the means to send a port that was made elsewhere. */
export interface SessionTransport<Port> extends Transport {
  sendPort(port: Port): void;
  toProcess(process: number, lastEpoch: number): { epoch: number; link: SessionTransport<Port> };
}

function join({ users }: Destination, side: Side, user: LinkUser): void {
  if (users[side]) return;
  users[side] = user;
  const other = users[side === PAGE_SIDE ? PRELOAD_SIDE : PAGE_SIDE];
  if (!other) return;
  other.meet(siblingOf(user));
  user.meet(siblingOf(other));
}

/** One page's dealings with main, from its hello on. It says which side each packet is from. */
export class Session<Port> {
  readonly #welcome: Welcome;
  readonly #main: Destination = { address: [], users: [] };
  readonly #processes = new Map<number, Destination & { epoch: number }>();
  readonly #ipc: RendererIpc<Port>;
  /** By side. */
  readonly #news: { hasCome?: true; listener?: () => void }[] = [{}, {}];

  constructor(
    ipc: RendererIpc<Port>,
    private readonly openChannel: OpenChannel<Port>,
  ) {
    this.#ipc = withoutWrappers(ipc);
    this.#welcome = this.#ipc.sendSync(HELLO_CHANNEL, PROTOCOL) ?? {};
  }

  /** A page that has nothing, and that no role could give anything, is not given even a link. */
  get isOffered(): boolean {
    const { problem, bridged, awaitsRoles } = this.#welcome;
    return Boolean(problem || bridged?.length || awaitsRoles);
  }

  linkFor(side: Side): Grant & SessionTransport<Port> {
    const welcome = this.#welcome;
    const { token, problem, bridged = [], unbridged = [] } = welcome;
    const news = this.#news[side]!;
    // Without a token, main may be of a release that would never answer.
    const ask = <Item>(channel: string): Item[] =>
      (token && (this.#ipc.sendSync(channel, [token, side]) as Item[] | null)) || [];
    return {
      ...this.#transport(side, this.#main),
      problem,
      modules: side === PAGE_SIDE ? bridged : unbridged,
      moreModules() {
        const more = ask<ModuleManifest>(GRANTS_CHANNEL);
        welcome.hasPlaces ||= more.length > 0;
        return more;
      },
      onNews(listener) {
        news.listener = listener;
        if (news.hasCome) listener();
      },
      places: () => (welcome.hasPlaces ? ask<Place>(PLACES_CHANNEL) : []),
    };
  }

  /** For what comes on `NEWS_CHANNEL`. */
  takeNews(side: Side): void {
    const news = this.#news[side]!;
    news.hasCome = true;
    news.listener?.();
  }

  #transport(side: Side, to: Destination): SessionTransport<Port> {
    const ipc = this.#ipc;
    const identity = [this.#welcome.token, side, ...to.address];
    const sendPort = (port: Port): void => ipc.postMessage(PORT_CHANNEL, identity, [port]);
    const invoke = async (route: number, packet: Packet): Promise<Packet | undefined> =>
      (await ipc.invoke(routeChannel(route), identity, packet)) as Packet | undefined;
    return {
      side,
      sendPort,
      join: (user) => join(to, side, user),
      openPort: () => {
        const { port1, port2 } = this.openChannel();
        sendPort(port2);
        return port1;
      },
      notify: (packet) => ipc.send(NOTICE_CHANNEL, identity, packet),
      sendSync: (parcel) => {
        const answer = ipc.sendSync(SYNC_CHANNEL, identity, unwrap(parcel)) as SyncReply | null;
        for (const missed of answer?.missed ?? [])
          to.users[missed.side]?.receive(wrap(missed.packet));
        return answer ? wrap(answer.reply) : undefined;
      },
      toProcess: (process, lastEpoch) => {
        const link = this.#linkAfter(process, lastEpoch);
        return { epoch: link.epoch, link: this.#transport(side, link) };
      },
      ...(side === PRELOAD_SIDE && { invoke }),
    };
  }

  /** Both sides share a link. The first to find it closed begins the next. */
  #linkAfter(process: number, lastEpoch: number): Destination & { epoch: number } {
    const current = this.#processes.get(process);
    if (current && current.epoch > lastEpoch) return current;
    const epoch = (current?.epoch ?? 0) + 1;
    this.#processes.set(process, { address: [process, epoch], epoch, users: [] });
    return this.#processes.get(process)!;
  }
}
