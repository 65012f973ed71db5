import type { Packet } from '../wire/packets.js';
import { Turn } from '../wire/turn.js';

/** The server's end of a `MessagePort`. */
export interface ServerPort {
  postMessage(packet: Packet): void;
  close(): void;
}

/**
 * Hands packets to ports one at a time, for all pages. Electron 33 runs pending microtasks in the
 * middle of a send, and what those send must not reach some page before what came first.
 */
export class SendLine {
  readonly turn = new Turn();
  readonly #waiting: [ServerPort, Packet][] = [];
  #holds = 0;

  send(port: ServerPort, packet: Packet): void {
    this.#waiting.push([port, packet]);
    this.#release();
  }

  /** Holds back what `work` sends until it has been numbered for every page. */
  together(work: () => void): void {
    this.#holds++;
    try {
      work();
    } finally {
      this.#holds--;
      this.#release();
    }
  }

  #release(): void {
    if (this.#holds === 0 && this.#waiting.length > 0) this.turn.holdDuring(this.#sendWaiting);
  }

  readonly #sendWaiting = (): void => {
    this.#holds++;
    try {
      for (const [port, packet] of this.#waiting) port.postMessage(packet);
    } finally {
      this.#waiting.length = 0;
      this.#holds--;
    }
  };
}
