// Finds the page behind each IPC message and port, and hands its packets to the server.
import {
  receiveByPort,
  receiveByRoute,
  receiveNotice,
  receiveSync,
  type Sender,
} from '../server/inbox.js';
import { reportingFaults, warnOnce } from '../server/log.js';
import type { Server } from '../server/server.js';
import type { Route } from '../server/services.js';
import { lateManifests, welcome } from '../server/welcome.js';
import {
  GRANTS_CHANNEL,
  HELLO_CHANNEL,
  NOTICE_CHANNEL,
  PORT_CHANNEL,
  PROTOCOL,
  routeChannel,
  sideOf,
  SYNC_CHANNEL,
  type Welcome,
} from '../wire/messages.js';
import type { Host, IpcEvent } from './host.js';
import type { Pages } from './pages.js';

const OTHER_VERSION =
  'the preload is from another version of eipc than main. Use preloadPath, or rebuild the preload';

/** A sendSync freezes its page until it is answered, on whatever channel it came. */
function answerNothing(event: IpcEvent): void {
  event.returnValue = null;
}

export class Channels {
  constructor(
    private readonly host: Host,
    private readonly server: Server,
    private readonly pages: Pages,
  ) {
    this.on(HELLO_CHANNEL, (event, protocol) => {
      event.returnValue = this.greet(event, protocol);
    });
    this.on(GRANTS_CHANNEL, (event, identity) => {
      const { connection, side } = this.senderOf(event, identity);
      event.returnValue = connection ? lateManifests(server, connection, side) : [];
    });
    this.on(PORT_CHANNEL, (event, identity) => {
      this.attach(event, this.senderOf(event, identity));
      answerNothing(event);
    });
    this.on(NOTICE_CHANNEL, (event, identity, packet) => {
      receiveNotice(server, this.senderOf(event, identity), packet);
      answerNothing(event);
    });
    this.on(SYNC_CHANNEL, (event, identity, packet) =>
      receiveSync(server, this.senderOf(event, identity), packet, (reply) => {
        event.returnValue = reply;
      }),
    );
  }

  openRoute({ id, member }: Route): void {
    if (member.kind !== 'call') return;
    const channel = routeChannel(id);
    this.host.ipc.handle(channel, (event, identity, packet) => {
      const sender = this.senderOf(event, identity);
      return new Promise((answer) => receiveByRoute(this.server, sender, id, packet, answer));
    });
    this.host.ipc.on(channel, answerNothing);
  }

  closeRoute({ id }: Route): void {
    this.host.ipc.removeHandler(routeChannel(id));
    this.host.ipc.removeAllListeners(routeChannel(id));
  }

  private on(channel: string, listener: (event: IpcEvent, ...args: unknown[]) => void): void {
    this.host.ipc.on(channel, (event, first, second) => {
      if (!reportingFaults(this.server, () => listener(event, first, second))) answerNothing(event);
    });
  }

  private senderOf(event: IpcEvent, identity: unknown): Sender {
    const [token, side] = Array.isArray(identity) ? (identity as unknown[]) : [];
    return { connection: this.pages.senderOf(event, token), side: sideOf(side) };
  }

  private greet(event: IpcEvent, protocol: unknown): Welcome {
    if (protocol !== PROTOCOL) {
      warnOnce(this.server, 'preload', () => [`A page gets no interfaces: ${OTHER_VERSION}.`]);
      return { problem: OTHER_VERSION };
    }
    const page = this.pages.open(event);
    return page ? { ...welcome(this.server, page.connection), token: page.token } : {};
  }

  /** A port speaks for the page that sent it, for as long as that page lasts. */
  private attach({ ports = [] }: IpcEvent, sender: Sender): void {
    for (const port of ports) {
      if (sender.connection?.downlink.attach(sender.side, port)) {
        port.on('message', ({ data }) =>
          this.host.onPortMessage(() => receiveByPort(this.server, sender, data)),
        );
        port.start();
      } else {
        port.close();
      }
    }
  }
}
