// Finds the page behind each IPC message and port, and hands its packets to the server.
import {
  attachPort,
  receiveByRoute,
  receiveNotice,
  receiveSync,
  type Sender,
} from '../server/inbox.js';
import type { Port } from '../server/control.js';
import { placesOf } from '../server/places.js';
import { reportingFaults, warnOnce } from '../server/log.js';
import type { Server } from '../server/server.js';
import type { Route } from '../server/services.js';
import { lateManifests, welcome } from '../server/welcome.js';
import {
  GRANTS_CHANNEL,
  HELLO_CHANNEL,
  NOTICE_CHANNEL,
  PLACES_CHANNEL,
  PORT_CHANNEL,
  PROTOCOL,
  routeChannel,
  sideOf,
  SYNC_CHANNEL,
  type Welcome,
} from '../wire/messages.js';
import type { Host, IpcEvent } from './host.js';
import type { Pages } from './pages.js';
import type { Processes } from './processes/processes.js';
import { Relay } from './processes/relay.js';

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
    private readonly processes: Processes,
  ) {
    this.on(HELLO_CHANNEL, (event, protocol) => {
      event.returnValue = this.greet(event, protocol);
    });
    this.on(GRANTS_CHANNEL, (event, identity) => {
      const { connection, side } = this.senderOf(event, identity);
      event.returnValue = connection ? lateManifests(server, connection, side) : [];
    });
    this.on(PLACES_CHANNEL, (event, identity) => {
      const { connection, side } = this.senderOf(event, identity);
      event.returnValue = connection ? placesOf(connection, side) : [];
    });
    this.on(PORT_CHANNEL, (event, identity) => {
      const { relay, ...sender } = this.senderOf(event, identity);
      for (const port of event.ports ?? []) {
        if (relay) relay.attach(port);
        else this.attach(sender, port);
      }
      answerNothing(event);
    });
    this.on(NOTICE_CHANNEL, (event, identity, packet) => {
      const sender = this.senderOf(event, identity);
      if (sender.relay) sender.relay.pass({ way: 'notice', packet });
      else receiveNotice(server, sender, packet);
      answerNothing(event);
    });
    this.on(SYNC_CHANNEL, (event, identity, packet) => {
      const sender = this.senderOf(event, identity);
      const answer = (reply: unknown): void => void (event.returnValue = reply);
      if (sender.relay) sender.relay.pass({ way: 'sync', packet }, answer);
      else receiveSync(server, sender, packet, answer);
    });
  }

  openRoute({ id, member }: Route): void {
    if (member.kind !== 'call') return;
    const channel = routeChannel(id);
    this.host.ipc.handle(channel, (event, identity, packet) => {
      const sender = this.senderOf(event, identity);
      return new Promise((answer) => {
        if (sender.relay) sender.relay.pass({ way: 'route', route: id, packet }, answer);
        else receiveByRoute(this.server, sender, id, packet, answer);
      });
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

  /** A message that names a utility process is for the page's link to that. */
  private senderOf(event: IpcEvent, identity: unknown): Sender & { relay?: Relay } {
    const [token, side, process, epoch] = Array.isArray(identity) ? (identity as unknown[]) : [];
    const sender = { connection: this.pages.senderOf(event, token), side: sideOf(side) };
    if (process === undefined) return sender;
    return {
      ...sender,
      relay: new Relay(this.server, sender, this.processes.withId(process), epoch),
    };
  }

  private greet(event: IpcEvent, protocol: unknown): Welcome {
    if (protocol !== PROTOCOL) {
      warnOnce(this.server, 'preload', () => [`A page gets no interfaces: ${OTHER_VERSION}.`]);
      return { problem: OTHER_VERSION };
    }
    const page = this.pages.open(event);
    return page ? { ...welcome(this.server, page.connection), token: page.token } : {};
  }

  private attach(sender: Sender, port: Port): void {
    if (!attachPort(this.server, sender, port, this.host.onPortMessage)) return;
    const connection = sender.connection!;
    // An interface may have moved since the page's hello.
    for (const service of connection.granted) this.server.tellPlace(service, connection, 'moved');
  }
}
