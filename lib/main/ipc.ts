// Finds the page behind each IPC message and port, and hands its packets to a server.
import {
  answerWith,
  attachPort,
  denial,
  denyPacket,
  explainWithheld,
  lateManifests,
  noAnswer,
  receive,
  reportingFaults,
  servingProcesses,
  tellServingProcess,
  ticketFor,
  warnOnce,
  welcome,
  type Answer,
  type Connection,
  type Port,
  type Sender,
  type Server,
  type Way,
} from '../server/index.js';
import { PROCESS_ENDED, type WireError } from '../wire/errors.js';
import {
  CALL_CHANNEL,
  DOCUMENT_CHANNEL,
  FILE_CHANNEL,
  GRANTS_CHANNEL,
  HELLO_CHANNEL,
  MISSED_CHANNEL,
  NO_TICKET,
  NOTICE_CHANNEL,
  PAGE_SIDE,
  PROCESSES_CHANNEL,
  PORT_CHANNEL,
  PRELOAD_SIDE,
  PROTOCOL,
  SYNC_CHANNEL,
  type Side,
  type Welcome,
} from '../wire/messages.js';
import { isCount, isPlainArray } from '../wire/objects.js';
import type { Host, IpcEvent, IpcListener } from './host.js';
import type { Pages } from './pages.js';
import { Link, linkEnded } from './processes/link.js';
import type { Processes } from './processes/processes.js';

const OTHER_VERSION =
  'the preload is from another version of eipc than main. Use preloadPath, or rebuild the preload';

/** What follows the token: the side, and for a message to a utility process, its link. */
type Address = [side: Side, process?: number, epoch?: number];

function isAddress(parts: unknown[]): parts is Address {
  const [side, ...link] = parts;
  const isLink = link.length === 2 && link.every((part) => isCount(part) && part > 0);
  return (side === PRELOAD_SIDE || side === PAGE_SIDE) && (link.length === 0 || isLink);
}

/** A sendSync freezes its page until it is answered, on whatever channel it came. */
function answerNothing(event: IpcEvent): void {
  event.returnValue = null;
}

export class Ipc {
  constructor(
    host: Host,
    private readonly server: Server,
    private readonly pages: Pages,
    private readonly processes: Processes,
  ) {
    const guarded =
      (listener: (event: IpcEvent, args: unknown[]) => void): IpcListener =>
      (event, ...args) => {
        if (!reportingFaults(server, () => listener(event, args))) answerNothing(event);
      };
    host.ipc.listen({
      [HELLO_CHANNEL]: guarded((event, [protocol]) => {
        event.returnValue = this.#greet(event, protocol);
      }),
      [DOCUMENT_CHANNEL]: guarded((event, args) => {
        const sender = this.#senderOf(event, args, 1);
        if (sender) pages.carryOver(sender.connection);
        answerNothing(event);
      }),
      [GRANTS_CHANNEL]: guarded((event, args) => {
        const sender = this.#senderOf(event, args, 1);
        event.returnValue = sender ? lateManifests(server, sender.connection, sender.side) : [];
      }),
      [MISSED_CHANNEL]: guarded((event, args) => {
        const sender = this.#senderOf(event, args, 2);
        if (sender) explainWithheld(server, sender.connection, args[1]);
        answerNothing(event);
      }),
      [PROCESSES_CHANNEL]: guarded((event, args) => {
        const sender = this.#senderOf(event, args, 1);
        event.returnValue = sender ? servingProcesses(sender.connection, sender.side) : [];
      }),
      [FILE_CHANNEL]: guarded((event, args) => {
        const sender = this.#senderOf(event, args, 2);
        event.returnValue = sender ? ticketFor(sender.connection, args[1]) : NO_TICKET;
      }),
      [PORT_CHANNEL]: guarded((event, args) => {
        for (const port of event.ports ?? []) this.#attach(event, args, port);
        answerNothing(event);
      }),
      [NOTICE_CHANNEL]: guarded((event, args) => {
        this.#take(event, args, 'notice', noAnswer);
        answerNothing(event);
      }),
      [SYNC_CHANNEL]: guarded((event, args) =>
        this.#take(event, args, 'sync', (reply) => void (event.returnValue = reply)),
      ),
      [CALL_CHANNEL]: answerNothing,
    });
    // Even no reply is a packet, so that a client can tell when an app's wrapper has dropped one.
    host.ipc.handle(
      CALL_CHANNEL,
      (event, ...args) =>
        new Promise((resolve) =>
          this.#take(event, args, 'invoke', (reply) => resolve(reply ?? answerWith('invoke'))),
        ),
    );
  }

  /** Electron keeps all the arguments of an unanswered `invoke`, so there may be no others. */
  #senderOf(
    event: IpcEvent,
    args: unknown[],
    count: number,
  ): (Sender & { address: Address }) | undefined {
    const [identity] = args;
    const connection = Array.isArray(identity) && this.pages.senderOf(event, identity[0]);
    if (!connection || connection.account.isCutOff) return undefined;
    const address = identity.length <= 4 && isPlainArray(identity) ? identity.slice(1) : [];
    if (args.length === count && isAddress(address))
      return { connection, side: address[0], address };
    return void connection.account.cutOff('it sent a malformed message');
  }

  /** A process that does not exist is answered as one that the page was not given. */
  #linkAt(page: Connection, process: number, epoch: number): Link | WireError {
    return this.processes.withId(process)?.linkAt(page, epoch) ?? PROCESS_ENDED;
  }

  #take(event: IpcEvent, args: unknown[], way: Way, answer: Answer): void {
    const sender = this.#senderOf(event, args, 2);
    const [identity, packet] = args;
    if (!sender) {
      // The app has heard once of a page that is cut off.
      const isKnown = Array.isArray(identity) && this.pages.senderOf(event, identity[0]);
      return answer(isKnown ? denial(way) : denyPacket(this.server, way, packet));
    }
    const { connection, side } = sender;
    const [, process, epoch] = sender.address;
    if (!process) return receive(this.server, sender, way, packet, answer);
    const link = this.#linkAt(connection, process, epoch!);
    if (link instanceof Link) return link.pass(side, way, packet, answer);
    denyPacket(this.server, way, packet, connection);
    answer(way === 'sync' ? answerWith(way, linkEnded(process, epoch!, link)) : undefined);
  }

  #attach(event: IpcEvent, args: unknown[], port: Port): void {
    const sender = this.#senderOf(event, args, 1);
    if (!sender) return port.close();
    const { connection, side } = sender;
    const [, process, epoch] = sender.address;
    if (process) {
      const link = this.#linkAt(connection, process, epoch!);
      if (link instanceof Link) return link.attach(side, port);
      port.close();
      connection.downlink.post(
        connection.downlink.audience(true),
        linkEnded(process, epoch!, link),
      );
      this.processes.withId(process)?.restartStoresFor(connection);
    } else if (attachPort(this.server, sender, port)) {
      // An interface may have moved since the page's hello.
      for (const service of connection.grants.given) tellServingProcess(service, connection);
    }
  }

  #greet(event: IpcEvent, protocol: unknown): Welcome {
    if (protocol !== PROTOCOL) {
      warnOnce(this.server, 'preload', () => [`A page gets no interfaces: ${OTHER_VERSION}.`]);
      return { problem: OTHER_VERSION };
    }
    const page = this.pages.open(event);
    return page ? { ...welcome(this.server, page.connection), token: page.token } : {};
  }
}
