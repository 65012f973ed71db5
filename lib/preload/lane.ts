import { laneText, parseLaneText } from '../wire/lane-text.js';
import { LANE_CHANNEL, type Packet, type Side } from '../wire/messages.js';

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
  #unconfirmed: string | undefined;
  #sent = 0;
  #streak = 0;
  #answeredAt = 0;

  constructor(
    private readonly ipc: LaneIpc,
    private readonly token: string | undefined,
    private readonly receive: (side: Side, packet: Packet) => void,
  ) {}

  /** To be called before anything is sent. Gives that message's number. */
  next(): number {
    if (this.#unconfirmed) this.ipc.send(LANE_CHANNEL, this.token, this.#unconfirmed);
    this.#streak = Date.now() - this.#answeredAt <= LOOP_GAP_MS ? this.#streak + 1 : 0;
    this.#unconfirmed = undefined;
    this.#answeredAt = 0;
    return ++this.#sent;
  }

  /** Gives false if the call must go the usual way. */
  take(side: Side, seen: number, packet: Packet): boolean {
    if (this.#streak < LOOP_CALLS || typeof packet !== 'string') return false;
    if (this.#isOpen)
      this.#port!.postMessage((this.#unconfirmed = laneText(this.#sent, side, seen, packet)));
    else if (!this.#port && globalThis.navigation?.currentEntry) this.#open();
    return this.#isOpen;
  }

  /** For the reply to any lone call. It has no packet if that went as a push. */
  answered(number: number, side: Side, packet: string | undefined): void {
    if (number === this.#sent) {
      this.#unconfirmed = undefined;
      this.#answeredAt = Date.now();
    }
    if (packet) this.receive(side, packet);
  }

  #open(): void {
    const { port1, port2 } = new MessageChannel();
    this.#port = port1;
    port1.onmessage = ({ data }: MessageEvent<string | boolean>) => {
      // Main says true when it listens, and false when it stops.
      if (typeof data === 'boolean') return (this.#isOpen = data);
      const [number, side, , packet] = parseLaneText(data);
      this.answered(number, side, packet);
    };
    // Main must hear of a pushState before it judges the next call.
    navigation.addEventListener('currententrychange', () => (this.#streak = 0));
    this.ipc.postMessage?.(LANE_CHANNEL, this.token, [port2]);
  }
}
