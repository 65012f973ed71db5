import { unwrap, wrap, type ClientPort, type Link, type LinkUser } from '../wire/link.js';
import type { ModuleManifest } from '../wire/manifest.js';
import {
  GRANTS_CHANNEL,
  HELLO_CHANNEL,
  NOTICE_CHANNEL,
  PAGE_SIDE,
  PORT_CHANNEL,
  PRELOAD_SIDE,
  PROTOCOL,
  routeChannel,
  SYNC_CHANNEL,
  type Side,
  type Welcome,
} from '../wire/messages.js';
import type { Sibling } from '../wire/order.js';
import type { Packet, SyncReply } from '../wire/packets.js';

/** The part of `ipcRenderer` that the preload uses. It listens on no channel. */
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

/** One page's dealings with main, from its hello on. It says which side each packet is from. */
export class Session<Port> {
  readonly #welcome: Welcome;
  readonly #users: (LinkUser | undefined)[] = [];
  readonly #ipc: RendererIpc<Port>;

  constructor(
    ipc: RendererIpc<Port>,
    private readonly openChannel: OpenChannel<Port>,
  ) {
    this.#ipc = withoutWrappers(ipc);
    this.#welcome = this.#ipc.sendSync(HELLO_CHANNEL, PROTOCOL) ?? {};
  }

  sendPort(side: Side, port: Port): void {
    this.#ipc.postMessage(PORT_CHANNEL, [this.#welcome.token, side], [port]);
  }

  linkFor(side: Side): Link {
    const ipc = this.#ipc;
    const { token, problem, bridged = [], unbridged = [], awaitsRoles } = this.#welcome;
    const identity = [token, side];
    const invoke = async (route: number, packet: Packet): Promise<Packet | undefined> =>
      (await ipc.invoke(routeChannel(route), identity, packet)) as Packet | undefined;
    return {
      problem,
      side,
      modules: side === PAGE_SIDE ? bridged : unbridged,
      moreModules: awaitsRoles
        ? () => ipc.sendSync(GRANTS_CHANNEL, identity) as ModuleManifest[]
        : undefined,
      join: (user) => this.#join(side, user),
      openPort: () => {
        const { port1, port2 } = this.openChannel();
        this.sendPort(side, port2);
        return port1;
      },
      notify: (packet) => ipc.send(NOTICE_CHANNEL, identity, packet),
      sendSync: (parcel) => {
        const answer = ipc.sendSync(SYNC_CHANNEL, identity, unwrap(parcel)) as SyncReply | null;
        for (const { side: to, packet } of answer?.missed ?? [])
          this.#users[to]?.receive(wrap(packet));
        return answer ? wrap(answer.reply) : undefined;
      },
      ...(side === PRELOAD_SIDE && { invoke }),
    };
  }

  #join(side: Side, user: LinkUser): void {
    if (this.#users[side]) return;
    this.#users[side] = user;
    const other = this.#users[side === PAGE_SIDE ? PRELOAD_SIDE : PAGE_SIDE];
    if (!other) return;
    other.meet(siblingOf(user));
    user.meet(siblingOf(other));
  }
}
