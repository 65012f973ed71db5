import {
  LANE_CHANNEL,
  type LaneCall,
  type LaneReply,
  type Packet,
  type Side,
} from '../wire/messages.js';

export interface LaneIpc {
  send(channel: string, ...args: unknown[]): void;
  postMessage?(channel: string, message: unknown, ports: MessagePort[]): void;
}

/** Calls in a row, each made right after the last one's reply, that count as a loop. */
const LOOP_CALLS = 8;
const LOOP_GAP_MS = 2;

/**
 * Takes the calls of a tight `await` loop over a MessagePort, whose round trip is shorter than an
 * invoke's. A port has no order with the IPC channels, so a call takes it only when all earlier
 * messages have arrived, and is repeated over IPC if a message follows before its reply.
 */
export class Lane {
  #port: MessagePort | undefined;
  #isOpen = false;
  #unconfirmed: LaneCall | undefined;
  #sent = 0;
  #streak = 0;
  #answeredAt = 0;
  #href = '';

  constructor(
    private readonly ipc: LaneIpc,
    private readonly token: string | undefined,
    private readonly receive: (side: Side, packet: Packet) => void,
  ) {}

  /** To be called before anything is sent. Gives that message's number. */
  next(): number {
    if (this.#unconfirmed) this.ipc.send(LANE_CHANNEL, this.token, this.#unconfirmed);
    // Main must hear of a pushState before it judges the next call.
    const href = globalThis.location?.href;
    this.#streak =
      Date.now() - this.#answeredAt <= LOOP_GAP_MS && href === this.#href ? this.#streak + 1 : 0;
    [this.#unconfirmed, this.#answeredAt, this.#href] = [undefined, 0, href];
    return ++this.#sent;
  }

  /** Gives false if the call must go the usual way. */
  take(call: LaneCall): boolean {
    if (this.#streak < LOOP_CALLS || typeof call[3] !== 'string') return false;
    if (this.#isOpen) this.#port!.postMessage((this.#unconfirmed = call));
    else if (!this.#port && this.ipc.postMessage) this.#open();
    return this.#isOpen;
  }

  /** For the reply to any lone call. It has no packet if that went as a push. */
  answered([number, side, packet]: LaneReply): void {
    if (number === this.#sent) [this.#unconfirmed, this.#answeredAt] = [undefined, Date.now()];
    if (packet) this.receive(side, packet);
  }

  #open(): void {
    const { port1, port2 } = new MessageChannel();
    this.#port = port1;
    // Main says true when it listens, and false when it stops.
    port1.onmessage = ({ data }: MessageEvent<LaneReply | boolean>) =>
      typeof data === 'boolean' ? (this.#isOpen = data) : this.answered(data);
    this.ipc.postMessage!(LANE_CHANNEL, this.token, [port2]);
  }
}
