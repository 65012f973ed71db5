import { MAX_PACKET_MESSAGES, toPacket, type Packed } from './codec.js';
import type { Message, Packet } from './messages.js';

const MAX_QUEUED_SIZE = 256 * 1024;
/** A long synchronous loop that reports its progress should not be heard only at its end. */
const MAX_WAIT_MS = 8;

/** Sends the first message of a turn at once, and those that follow it together, in order. */
export class Outbox {
  #tokens: unknown[] = [];
  #count = 0;
  #size = 0;
  #isBusy = false;
  #sentAt = 0;

  constructor(
    /** `lone` is the packet's only message, where nothing was sent before it in this turn. */
    private readonly transmit: (packet: Packet, lone?: Message) => void,
    private readonly atEndOfTurn: (task: () => void) => void,
  ) {}

  get isEmpty(): boolean {
    return this.#count === 0;
  }

  /** `packed` is `pack(message)`. Throws what `transmit` throws for one that cannot be cloned. */
  post(packed: Packed, message?: Message): void {
    if (packed instanceof Set) {
      // Sending is what captures a message that has no encoding, so it cannot wait.
      this.flush();
      this.transmit(packed);
    } else if (this.#isBusy) {
      for (const token of packed.tokens) this.#tokens.push(token);
      const isFull =
        ++this.#count === MAX_PACKET_MESSAGES || (this.#size += packed.size) > MAX_QUEUED_SIZE;
      if (isFull || Date.now() - this.#sentAt > MAX_WAIT_MS) this.flush();
    } else {
      this.transmit(toPacket(packed), message);
      this.#isBusy = true;
      this.#sentAt = Date.now();
      this.atEndOfTurn(this.endTurn);
    }
  }

  flush(): void {
    if (this.isEmpty) return;
    const packet = JSON.stringify(this.#tokens);
    this.#tokens = [];
    this.#count = this.#size = 0;
    this.transmit(packet);
    this.#sentAt = Date.now();
  }

  readonly endTurn = (): void => {
    this.#isBusy = false;
    this.flush();
  };
}
