import { MAX_PACKET_MESSAGES } from './codec.js';
import type { Message, Packet } from './messages.js';

const MAX_QUEUED_LENGTH = 256 * 1024;
/** A long synchronous loop that reports its progress should not be heard only at its end. */
const MAX_WAIT_MS = 8;

/** Sends the first message of a turn at once, and those that follow it together, in order. */
export class Outbox {
  private queue: string[] = [];
  private queuedLength = 0;
  private isBusy = false;
  private sentAt = 0;

  constructor(
    /** `lone` is the packet's only message, where nothing was sent before it in this turn. */
    private readonly transmit: (packet: Packet, lone?: Message) => void,
    private readonly atEndOfTurn: (task: () => void) => void,
  ) {}

  get isEmpty(): boolean {
    return this.queue.length === 0;
  }

  /** `packet` is `pack(message)`. Throws if the message cannot be cloned. */
  post(packet: Packet, message?: Message): void {
    if (typeof packet !== 'string') {
      // Sending is what captures a message that has no encoding, so it cannot wait.
      this.flush();
      this.transmit(packet);
    } else if (this.isBusy) {
      this.queuedLength += packet.length;
      const isFull =
        this.queue.push(packet) === MAX_PACKET_MESSAGES || this.queuedLength > MAX_QUEUED_LENGTH;
      if (isFull || Date.now() - this.sentAt > MAX_WAIT_MS) this.flush();
    } else {
      this.transmit(packet, message);
      this.isBusy = true;
      this.sentAt = Date.now();
      this.atEndOfTurn(this.endTurn);
    }
  }

  flush(): void {
    if (this.isEmpty) return;
    const packet = this.queue.join('\n');
    this.queue = [];
    this.queuedLength = 0;
    this.transmit(packet);
    this.sentAt = Date.now();
  }

  readonly endTurn = (): void => {
    this.isBusy = false;
    this.flush();
  };
}
