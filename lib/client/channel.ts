import { libraryError, type WireError } from '../wire/errors.js';
import { unwrap, wrap, type ClientPort, type Transport } from '../wire/link.js';
import { ACK, CALL, FAILURE, LINK_ENDED, type Message, type Received } from '../wire/messages.js';
import { ClientOrder } from '../wire/order.js';
import { Outbox } from '../wire/outbox.js';
import { pack, unpack, type Packet, type PortMessage } from '../wire/packets.js';
import { Turn } from '../wire/turn.js';
import { notSent, type Outlet } from './calls.js';

type Way = 'invoke' | 'port';

const NO_HANDLER = libraryError('DENIED', 'main did not answer, or the app has changed its answer');

const failureOf = (id: number, error: WireError): Received => ({
  type: FAILURE,
  id,
  route: 0,
  leaves: [error],
  start: 0,
  end: 1,
});

let lastUrl: string | undefined;
let visits = 0;

/** Counts changes of URL. The page may have left one and come back while it used another channel. */
function currentVisit(): number {
  // `location.href` is slow, since it checks the origin. But a form or an image named URL hides this.
  const quick = globalThis.document?.URL;
  const url = typeof quick === 'string' ? quick : globalThis.location?.href;
  if (url !== lastUrl) visits++;
  lastUrl = url;
  return visits;
}

/** A sync call's reply is there at once, but may belong after packets that are still to come. */
export interface SyncAnswer {
  reply: Received;
  whenDue(task: () => void): void;
}

/** One side's ways to a server and back. What goes in comes out in order. */
export class Channel implements Outlet {
  failure: WireError | undefined;
  /** Set once new calls belong on the next link, which can be before this one has its `failure`. */
  isLeft = false;
  readonly #outbox = new Outbox<Way>((way, messages) => this.#transmit(way, messages), new Turn());
  readonly #order = new ClientOrder(() => this.#outbox.flush());
  #port: ClientPort | undefined;
  #announcedVisit = 0;

  constructor(
    private readonly link: Transport,
    private readonly onMessage: (message: Received) => void,
    private readonly onPortClosed?: () => void,
  ) {}

  /** Until then, main sends this side nothing. */
  open(): void {
    if (this.#port) return;
    const port = (this.#port = this.link.openPort());
    port.addEventListener('message', ({ data }) => this.#receive(data!));
    if (this.onPortClosed) port.addEventListener('close', this.onPortClosed);
    port.start();
    this.link.join({
      ...this.#order.asSibling,
      meet: (sibling) => this.#order.meet(sibling),
      receive: (parcel) => this.#receive(unwrap(parcel)),
      stopBatching: () => this.#outbox.stopBatching(),
      leave: () => void (this.isLeft = true),
    });
    // What the other side sends next must find this port in place.
    this.notify();
  }

  post(message: Message, mayInvoke = false): void {
    this.#prepare();
    this.#outbox.post(mayInvoke && this.link.invoke ? 'invoke' : 'port', message);
  }

  /** For what main must know by the time it hears from Electron, say that the page has loaded. */
  notify(...messages: Message[]): void {
    this.open();
    this.#order.takeTurn();
    this.#outbox.flush();
    this.#announcedVisit = currentVisit();
    this.#order.sendNext((number, after) => this.link.notify(pack(number, after, messages)));
  }

  sendSync(message: Message): SyncAnswer {
    this.#prepare();
    this.#outbox.flush();
    const parcel = this.#order.sendNext((number, after) =>
      this.link.sendSync(wrap(pack(number, after, [message]))),
    );
    const packet = parcel && unwrap(parcel);
    let reply = packet ? unpack(packet)[0]! : failureOf(message.id, NO_HANDLER);
    // A page that goes on in this turn has not heard main's other word of it.
    if (reply.type === LINK_ENDED) {
      this.isLeft = true;
      reply = { ...reply, type: FAILURE };
    }
    return {
      reply,
      whenDue: (task) => packet && this.#order.addReply(packet, task),
    };
  }

  #prepare(): void {
    // Main must have heard of a pushState before it judges what follows.
    if (!this.#port || this.#announcedVisit !== currentVisit()) this.notify();
    this.#order.takeTurn();
  }

  /** Never throws, since those who queued a batch are no longer there to catch. */
  #transmit(way: Way, messages: Message[]): void {
    try {
      this.#order.sendNext((number, after) => {
        const packet = pack(number, after, messages);
        if (way === 'port') return this.#port!.postMessage(packet);
        this.link.invoke!(packet).then(
          (reply) => this.#order.addReply(reply, () => this.#handOn(reply)),
          () => {
            this.#fail(messages, NO_HANDLER);
            // Main must not wait for this number.
            this.#port!.postMessage(pack(number, after, []));
          },
        );
      });
    } catch (cause) {
      this.#fail(messages, notSent(cause));
    }
  }

  /** Ends the calls and streams that would wait for ever without these messages. */
  #fail(messages: Message[], error: WireError): void {
    for (const { type, id } of messages)
      if (type === CALL || type === ACK) this.onMessage(failureOf(id, error));
  }

  #receive(data: PortMessage): void {
    if (typeof data === 'number') this.#port!.postMessage(data);
    else this.#order.add(data, () => this.#handOn(data));
  }

  #handOn(packet: Packet): void {
    for (const message of unpack(packet)) this.onMessage(message);
  }
}
