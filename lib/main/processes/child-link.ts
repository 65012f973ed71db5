import type { LinkMessage, Port, RelayedPacket, ToChild } from '../../server/control.js';
import { failureMessage } from '../../server/failures.js';
import type { WireError } from '../../wire/errors.js';
import type { Side } from '../../wire/messages.js';
import { UNNUMBERED } from '../../wire/order.js';
import { pack, type Packet, type SyncReply } from '../../wire/packets.js';

export type Post = (message: ToChild, ports: Port[]) => void;
type Relay = Omit<RelayedPacket, 'type' | 'request'>;

const failurePacket = (error: WireError): Packet => pack(UNNUMBERED, 0, [failureMessage(0, error)]);

/** A client whose port closes after such a packet fails its calls with that error. */
export function closeWith(port: Port, error: WireError): void {
  port.postMessage(failurePacket(error));
  port.close();
}

/** The answer to a relayed packet that will not arrive. A route's caller hears from its port. */
export const unrelayed = (way: Relay['way'], error: WireError): SyncReply | undefined =>
  way === 'sync' ? { reply: failurePacket(error), missed: [] } : undefined;

let lastId = 0;

/** One connection in one run of a process. What is sent waits here until the process is ready. */
export class ChildLink {
  readonly id = ++lastId;
  /** Set once nothing more will pass. */
  failure: WireError | undefined;
  private post: Post | undefined;
  private waiting: { message: LinkMessage; ports: Port[] }[] = [];
  private readonly requests = new Map<
    number,
    { way: Relay['way']; answer(reply: unknown): void }
  >();
  private lastRequest = 0;

  /** Whether something on it needs the process to run. */
  isInUse = false;

  constructor(
    private readonly onUse: () => void,
    private readonly onEnd: () => void,
  ) {}

  use(): void {
    if (this.failure || this.isStarted) return;
    this.isInUse = true;
    this.onUse();
  }

  get waitingCount(): number {
    return this.waiting.length;
  }

  get isStarted(): boolean {
    return this.post !== undefined;
  }

  start(post: Post): void {
    this.post = post;
    for (const { message, ports } of this.waiting.splice(0)) this.send(message, ports);
  }

  send(message: LinkMessage, ports: Port[] = []): void {
    if (this.failure) for (const port of ports) closeWith(port, this.failure);
    else if (this.post) this.post({ ...message, link: this.id }, ports);
    else this.waiting.push({ message, ports });
  }

  attach(side: Side, port: Port): void {
    this.send({ type: 'port', side }, [port]);
  }

  relay(relay: Relay, answer?: (reply: unknown) => void): void {
    if (this.failure) return answer?.(unrelayed(relay.way, this.failure));
    const request = ++this.lastRequest;
    this.send({ type: 'packet', ...relay, request });
    if (answer) this.requests.set(request, { way: relay.way, answer });
  }

  takeAnswer(request: number, reply: unknown): void {
    this.requests.get(request)?.answer(reply);
    this.requests.delete(request);
  }

  /** Ports that the process holds close when it ends, or when it is told to close the link. */
  end(failure: WireError): void {
    if (this.failure) return;
    this.failure = failure;
    this.post = undefined;
    for (const { ports } of this.waiting.splice(0))
      for (const port of ports) closeWith(port, failure);
    for (const { way, answer } of this.requests.values()) answer(unrelayed(way, failure));
    this.requests.clear();
    this.onEnd();
  }
}
