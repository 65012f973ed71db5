import { libraryError, type WireError } from '../wire/errors.js';
import { unwrap, wrap, type ClientPort, type Transport } from '../wire/link.js';
import { ACK, CALL, FAILURE, type Message, type Received } from '../wire/messages.js';
import { ClientOrder, UNNUMBERED } from '../wire/order.js';
import { Outbox } from '../wire/outbox.js';
import { numberOf, pack, unpack, type Packet } from '../wire/packets.js';
import { Turn } from '../wire/turn.js';

/** A method's route number, or the port. */
type Way = number | 'port';

const NO_HANDLER = libraryError(
  'DENIED',
  'main did not answer. If the module was registered anew, connect again',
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

let lastUrl: string | undefined;
let visits = 0;

/** Counts changes of URL. The page may have left one and come back while it used another channel. */
function currentVisit(): number {
  const url = globalThis.location?.href;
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
export class Channel {
  /** Set once it is closed: what its calls fail with. */
  failure: WireError | undefined;
  readonly #outbox = new Outbox<Way>((way, messages) => this.#transmit(way, messages), new Turn());
  readonly #order = new ClientOrder(() => this.#outbox.flush());
  #port: ClientPort | undefined;
  #announcedVisit = 0;

  constructor(
    private readonly link: Transport,
    private readonly onMessage: (message: Received) => void,
    private readonly onClose: (channel: Channel) => void,
    private whenClosed: WireError,
  ) {}

  /** Until then, main sends this side nothing. */
  open(): void {
    if (this.#port) return;
    const port = (this.#port = this.link.openPort());
    port.addEventListener('message', ({ data }) => this.#receive(data!));
    port.addEventListener('close', () => {
      this.failure = this.whenClosed;
      this.onClose(this);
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
    const reply = packet ? unpack(packet)[0]! : failureOf(message.id, NO_HANDLER);
    // Main answers for a process that has ended. A page that goes on cannot hear its port close.
    const error = reply.id === 0 ? (reply.leaves[reply.start] as WireError) : undefined;
    if (error?.code === 'GONE') this.failure = error;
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
    if (numberOf(packet) !== UNNUMBERED) return this.#order.add(packet, () => this.#handOn(packet));
    // Main says why it is about to close the port.
    const { leaves, start } = unpack(packet)[0]!;
    this.whenClosed = leaves[start] as WireError;
  }

  #handOn(packet: Packet): void {
    for (const message of unpack(packet)) this.onMessage(message);
  }
}
