import { PUSH_CHANNEL, type Push } from '../wire/messages.js';
import { isDisposed } from './frames.js';
import type { Frame } from './host.js';

/** A stream's generator takes a few microtasks for each item, so a turn ends after this many idle ones. */
const QUIET_MICROTASKS = 12;

/**
 * Hands pushes to Electron, one at a time, for all pages. Electron 33 runs pending microtasks in the
 * middle of a send, so what those send must wait, or it would overtake what came first.
 */
export class Sender {
  private readonly line: [Frame, Push][] = [];
  private readonly turnEnders: (() => void)[] = [];
  private depth = 0;
  private isSending = false;
  private isAwaitingQuiet = false;
  private quietFor = 0;

  /** Holds back what `work` sends until it has enqueued it for every page. */
  together(work: () => void): boolean {
    this.depth++;
    try {
      work();
    } finally {
      this.depth--;
    }
    return this.send();
  }

  /** Whether a packet that is enqueued now stays here while the app's code goes on. */
  get mustCapture(): boolean {
    return this.isSending;
  }

  enqueue(frame: Frame, push: Push): void {
    this.line.push([frame, push]);
  }

  atEndOfTurn(task: () => void): void {
    this.turnEnders.push(task);
    if (!this.isAwaitingQuiet) void this.awaitQuiet();
  }

  /** Sends what is enqueued, unless it must wait. False if a packet cannot be cloned. */
  send(): boolean {
    this.quietFor = 0;
    if (this.depth > 0 || this.isSending) return true;
    let wasCloned = true;
    if (this.line.length > 0) {
      this.isSending = true;
      for (const [frame, push] of this.line) {
        try {
          // Unlike `send`, which logs and goes on, this throws. A frame that is gone is no failure.
          frame.postMessage(PUSH_CHANNEL, push);
        } catch {
          if (typeof push[3] !== 'string' && !isDisposed(frame)) wasCloned = false;
        }
      }
      this.line.length = 0;
      this.isSending = false;
    }
    if (this.turnEnders.length > 0 && !this.isAwaitingQuiet) void this.awaitQuiet();
    return wasCloned;
  }

  private async awaitQuiet(): Promise<void> {
    this.isAwaitingQuiet = true;
    for (this.quietFor = 0; this.quietFor < QUIET_MICROTASKS; this.quietFor++) await undefined;
    this.isAwaitingQuiet = false;
    // Inside a send the turn is not over. The wait starts again after that send.
    if (!this.isSending) this.together(() => this.turnEnders.splice(0).forEach((task) => task()));
  }
}
