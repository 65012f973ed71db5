import type { Clearance, LinkMessage, Port, RelayedPacket, ToChild } from '../../server/control.js';
import { failureMessage } from '../../server/failures.js';
import { PROCESS_ENDED, type WireError } from '../../wire/errors.js';
import type { Side } from '../../wire/messages.js';
import { UNNUMBERED } from '../../wire/order.js';
import { isPacket, pack, unpack, type Packet, type SyncReply } from '../../wire/packets.js';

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

/** Whether a message can change who may call, or who listens. */
export const isNews = (message: ToChild): boolean =>
  message.type !== 'packet' ||
  (message.way === 'notice' && isPacket(message.packet) && unpack(message.packet).length > 0);

/** The process, as its links know it. */
export interface LinkOwner {
  /** Counts what it has been told of pages. */
  readonly news: number;
  want(): void;
}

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
  private isFinished = false;
  private readonly endListeners: (() => void)[] = [];

  /** Whether something on it needs the process to run. */
  isInUse = false;

  constructor(
    readonly owner: LinkOwner,
    private readonly clearance: () => Clearance,
  ) {}

  onEnd(listener: () => void): void {
    this.endListeners.push(listener);
  }

  open(pageId: number, isMain: boolean, traceName: string | undefined): void {
    this.send({ type: 'open', pageId, isMain, traceName, clearance: this.clearance() });
  }

  clearAgain(): void {
    this.send({ type: 'clearance', clearance: this.clearance() });
  }

  use(): void {
    if (this.failure || this.isStarted) return;
    this.isInUse = true;
    this.owner.want();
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
    if (this.isFinished) this.end(PROCESS_ENDED);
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
    if (answer) this.requests.set(request, { way: relay.way, answer });
    this.send({ type: 'packet', ...relay, request });
  }

  takeAnswer(request: number, reply: unknown): void {
    this.requests.get(request)?.answer(reply);
    this.requests.delete(request);
  }

  close(): void {
    this.send({ type: 'close' });
    this.end(PROCESS_ENDED);
  }

  /** For a departed page, whose link the process closes by itself. */
  endOnceSent(): void {
    this.isFinished = true;
    if (this.isStarted || !this.isInUse) this.end(PROCESS_ENDED);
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
    for (const listener of this.endListeners.splice(0)) listener();
  }
}
