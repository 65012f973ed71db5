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
  CALL_CHANNEL,
  callMessage,
  DOCUMENT_CHANNEL,
  FETCH,
  FILE_CHANNEL,
  GRANTS_CHANNEL,
  HELLO_CHANNEL,
  MISSED_CHANNEL,
  NOTICE_CHANNEL,
  PAGE_SIDE,
  plainBody,
  PROCESSES_CHANNEL,
  PORT_CHANNEL,
  PRELOAD_SIDE,
  PROTOCOL,
  SYNC_CHANNEL,
  type ServingProcess,
  type Side,
  type Welcome,
} from '../wire/messages.js';
import { UNNUMBERED, type Sibling } from '../wire/order.js';
import {
  isPacket,
  numberOf,
  pack,
  type Fetched,
  type Packet,
  type SyncReply,
} from '../wire/packets.js';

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
  isFetching?: boolean;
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

function deliver({ users }: Destination, { missed }: Fetched): void {
  for (const { side, packet } of missed) users[side]?.receive(wrap(packet));
}

/** One page's dealings with main, from its hello on. It says which side each packet is from. */
export class Session<Port> {
  readonly #welcome: Welcome;
  readonly #main: Destination = { address: [], users: [] };
  readonly #processes = new Map<number, Destination & { epoch: number }>();
  readonly #ipc: RendererIpc<Port>;
  /** By side. */
  readonly #changes: { hasCome?: true; listener?: () => void }[] = [{}, {}];
  #isLeaving = false;
  #isFrozen = false;

  constructor(
    ipc: RendererIpc<Port>,
    private readonly openChannel: OpenChannel<Port>,
    /** Empty for a file that a script has made. */
    private readonly pathOf: (file: File) => string,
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
    const change = this.#changes[side]!;
    // Without a token, main may be of a release that would never answer.
    const ask = <Item>(channel: string): Item[] =>
      (token && (this.#ipc.sendSync(channel, [token, side]) as Item[] | null)) || [];
    return {
      ...this.#transport(side, this.#main),
      problem,
      modules: side === PAGE_SIDE ? bridged : unbridged,
      moreModules() {
        const more = ask<ModuleManifest>(GRANTS_CHANNEL);
        welcome.mayUseProcesses ||= more.length > 0;
        return more;
      },
      onModulesChanged(listener) {
        change.listener = listener;
        if (change.hasCome) listener();
      },
      reportMissed: (name) => this.#ipc.send(MISSED_CHANNEL, [token, side], `${name}`),
      ticketFor: (file) => {
        const path = this.pathOf(file);
        return path ? (this.#ipc.sendSync(FILE_CHANNEL, [token, side], path) as number) : null;
      },
      servingProcesses: () =>
        welcome.mayUseProcesses ? ask<ServingProcess>(PROCESSES_CHANNEL) : [],
    };
  }

  /** For what comes on `MODULES_CHANNEL`. */
  modulesChanged(side: Side): void {
    const change = this.#changes[side]!;
    change.hasCome = true;
    change.listener?.();
  }

  /** Main then judges the page anew, as it would at a hello. */
  documentChanged(): void {
    this.#ipc.send(DOCUMENT_CHANNEL, [this.#welcome.token, PRELOAD_SIDE]);
    this.modulesChanged(PRELOAD_SIDE);
    this.modulesChanged(PAGE_SIDE);
  }

  beginLeaving(): void {
    this.#isLeaving = true;
    this.#adaptAll();
  }

  setFrozen(isFrozen: boolean): void {
    this.#isFrozen = isFrozen;
    this.#adaptAll();
  }

  #adaptAll(): void {
    for (const to of [this.#main, ...this.#processes.values()]) this.#adapt(to);
  }

  /** Fits a destination's ways to the page's state. */
  #adapt(to: Destination): void {
    if (this.#isLeaving) for (const user of to.users) user?.stopBatching();
    if (this.#isFrozen && to.users.length > 0 && !to.isFetching) void this.#fetchWhileFrozen(to);
  }

  /** A frozen page reads no port, but does hear the reply to an `invoke`. */
  async #fetchWhileFrozen(to: Destination): Promise<void> {
    const identity = [this.#welcome.token, PRELOAD_SIDE, ...to.address];
    let after = 0;
    const fetch = (isFrozen: boolean): Promise<Partial<Fetched> | undefined> => {
      const packet = pack(UNNUMBERED, after, [callMessage(FETCH, 0, plainBody(isFrozen))]);
      return this.#ipc.invoke(CALL_CHANNEL, identity, packet).catch(() => {}) as Promise<Fetched>;
    };
    to.isFetching = true;
    while (this.#isFrozen) {
      const missed = (await fetch(true))?.missed;
      if (!missed?.length) break;
      after = numberOf(missed.at(-1)!.packet);
      deliver(to, { missed });
    }
    to.isFetching = false;
    void fetch(false);
  }

  #transport(side: Side, to: Destination): SessionTransport<Port> {
    const ipc = this.#ipc;
    const identity = [this.#welcome.token, side, ...to.address];
    const sendPort = (port: Port): void => ipc.postMessage(PORT_CHANNEL, identity, [port]);
    const invoke = async (packet: Packet): Promise<Packet> => {
      const reply = await ipc.invoke(CALL_CHANNEL, identity, packet);
      if (isPacket(reply)) return reply;
      throw new Error('A wrapper of ipcMain.handle has changed the reply.');
    };
    return {
      side,
      sendPort,
      join: (user) => {
        join(to, side, user);
        this.#adapt(to);
      },
      openPort: () => {
        const { port1, port2 } = this.openChannel();
        sendPort(port2);
        return port1;
      },
      notify: (packet) => ipc.send(NOTICE_CHANNEL, identity, packet),
      sendSync: (parcel) => {
        const answer = ipc.sendSync(SYNC_CHANNEL, identity, unwrap(parcel)) as SyncReply | null;
        if (!answer) return undefined;
        deliver(to, answer);
        return wrap(answer.reply);
      },
      toProcess: (process, lastEpoch) => {
        const link = this.#linkAfter(process, lastEpoch);
        return { epoch: link.epoch, link: this.#transport(side, link) };
      },
      ...(side === PRELOAD_SIDE && { invoke }),
    };
  }

  /** Both sides share a link. The first to hear of its end begins the next. */
  #linkAfter(process: number, lastEpoch: number): Destination & { epoch: number } {
    const current = this.#processes.get(process);
    if (current && current.epoch > lastEpoch) return current;
    for (const user of current?.users ?? []) user?.leave();
    const epoch = (current?.epoch ?? 0) + 1;
    this.#processes.set(process, { address: [process, epoch], epoch, users: [] });
    return this.#processes.get(process)!;
  }
}
