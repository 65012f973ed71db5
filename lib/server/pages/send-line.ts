import type { PortMessage } from '../../wire/packets.js';
import { Turn } from '../../wire/turn.js';

/** The server's end of a `MessagePort`. */
export interface ServerPort {
  postMessage(message: PortMessage): void;
  close(): void;
}

/**
 * Hands packets to ports one at a time, for all pages. Electron 33 runs pending microtasks in the
 * middle of a send, and what those send must not reach some page before what came first.
 */
export class SendLine {
  readonly turn = new Turn();
  #waiting: { port: ServerPort; message: PortMessage }[] = [];
  #holds = 0;
  /** If so, the app's code goes on before what is added now has left. */
  isSending = false;

  add(port: ServerPort | undefined, message: PortMessage): void {
    if (port) this.#waiting.push({ port, message });
  }

  /** Holds back what `work` sends until it has been numbered for every page. */
  together(work: () => void): void {
    this.#holds++;
    try {
      work();
    } finally {
      this.#holds--;
      this.release();
    }
  }

  release(): void {
    const isFree = this.#holds === 0 && !this.isSending;
    if (isFree && this.#waiting.length > 0) this.turn.holdDuring(this.#sendWaiting);
  }

  readonly #sendWaiting = (): void => {
    this.isSending = true;
    try {
      for (const { port, message } of this.#waiting) port.postMessage(message);
    } finally {
      this.#waiting = [];
      this.isSending = false;
    }
  };
}
