import { libraryError, type WireError } from '../wire/errors.js';
import { unwrap, wrap, type ClientPort, type Link } from '../wire/link.js';
import { ACK, CALL, FAILURE, type Message, type Received } from '../wire/messages.js';
import { ClientOrder } from '../wire/order.js';
import { Outbox } from '../wire/outbox.js';
import { pack, unpack, type Packet } from '../wire/packets.js';
import { Turn } from '../wire/turn.js';

/** A method's route number, or the port. */
type Way = number | 'port';

const NO_HANDLER = libraryError(
  'DENIED',
  'main did not answer. If the module was unregistered, reload the page',
);

/** For a page that has broken what its messages travel by. */
export const notSent = (cause: unknown): WireError =>
  libraryError('DENIED', `the way to main is broken (${(cause as Error)?.message})`);

const failureOf = (id: number, error: WireError): Received => ({
  type: FAILURE,
  id,
  route: 0,
  leaves: [error],
  start: 0,
  end: 1,
});

/** A sync call's reply is there at once, but may belong after packets that are still to come. */
export interface SyncAnswer {
  reply: Received;
  whenDue(task: () => void): void;
}

/** One side's ways to main and back. What goes in comes out in order. */
export class Channel {
  isClosed = false;
  readonly #outbox = new Outbox<Way>((way, messages) => this.#transmit(way, messages), new Turn());
  readonly #order = new ClientOrder(() => this.#outbox.flush());
  #port: ClientPort | undefined;
  #announcedUrl: string | undefined;

  constructor(
    private readonly link: Link,
    private readonly onMessage: (message: Received) => void,
    private readonly onClose: () => void,
  ) {}

  /** Until then, main sends this side nothing. */
  open(): void {
    if (this.#port) return;
    const port = (this.#port = this.link.openPort());
    port.addEventListener('message', ({ data }) => this.#receive(data!));
    port.addEventListener('close', () => {
      this.isClosed = true;
      this.onClose();
    });
    port.start();
    this.link.join({
      ...this.#order.asSibling,
      meet: (sibling) => this.#order.meet(sibling),
      receive: (parcel) => this.#receive(unwrap(parcel)),
    });
    // What the other side sends next must find this port in place.
    this.notify();
  }

  post(message: Message, hasOwnRoute = false): void {
    this.#prepare();
    this.#outbox.post(hasOwnRoute && this.link.invoke ? message.route : 'port', message);
  }

  /** For what main must know by the time it hears from Electron, say that the page has loaded. */
  notify(...messages: Message[]): void {
    this.open();
    this.#order.takeTurn();
    this.#outbox.flush();
    this.#announcedUrl = globalThis.location?.href;
    this.#order.sendNext((number, after) => this.link.notify(pack(number, after, messages)));
  }

  sendSync(message: Message): SyncAnswer {
    this.#prepare();
    this.#outbox.flush();
    const parcel = this.#order.sendNext((number, after) =>
      this.link.sendSync(wrap(pack(number, after, [message]))),
    );
    const packet = parcel && unwrap(parcel);
    return {
      reply: packet ? unpack(packet)[0]! : failureOf(message.id, NO_HANDLER),
      whenDue: (task) => packet && this.#order.addReply(packet, task),
    };
  }

  #prepare(): void {
    // Main must have heard of a pushState before it judges what follows.
    if (!this.#port || this.#announcedUrl !== globalThis.location?.href) this.notify();
    this.#order.takeTurn();
  }

  /** Never throws, since those who queued a batch are no longer there to catch. */
  #transmit(way: Way, messages: Message[]): void {
    try {
      this.#order.sendNext((number, after) => {
        const packet = pack(number, after, messages);
        if (way === 'port') return this.#port!.postMessage(packet);
        this.link.invoke!(way, packet).then(
          (reply) => reply && this.#order.addReply(reply, () => this.#handOn(reply)),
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

  #receive(packet: Packet): void {
    this.#order.add(packet, () => this.#handOn(packet));
  }

  #handOn(packet: Packet): void {
    for (const message of unpack(packet)) this.onMessage(message);
  }
}
