import type { Connection } from '../../server/connection.js';
import type { EventQueue } from '../../server/event-queue.js';
import type { Trace } from '../../server/trace.js';
import {
  EVENT,
  HEARD,
  LISTEN,
  memberMessage,
  plainBody,
  type Received,
} from '../../wire/messages.js';
import type { Deputy } from './deputy.js';

/**
 * Passes one [Queued] member's events from a process to a page. It listens there only while the page
 * does, and confirms only what the page has confirmed, so the process's queue stays the one that counts.
 */
export class QueuedRelay {
  #isListening = false;
  #spell = 0;
  #passedOn = 0;

  constructor(
    private readonly deputy: Deputy,
    private readonly route: number,
    private readonly queue: EventQueue,
    private readonly page: Connection,
    private readonly startTrace: () => Trace | undefined,
  ) {
    deputy.client.byRoute.set(route, (event) => this.#passOn(event));
  }

  keepInStep(): void {
    if (this.queue.hasListenerIn(this.page) === this.#isListening) return;
    this.#isListening = !this.#isListening;
    this.#spell++;
    this.#passedOn = 0;
    this.#tellProcess(LISTEN, this.#spell, this.#isListening);
  }

  #passOn({ id, leaves, start, end }: Received): void {
    if (id !== this.#spell) return;
    const count = ++this.#passedOn;
    const isOver = (): boolean => id !== this.#spell || this.page.phase !== 'live';
    this.queue.add(
      memberMessage(EVENT, this.route, { leaves: leaves.slice(start, end), bytes: 0 }),
      { includes: (page) => page === this.page && !isOver(), areGone: isOver },
      this.startTrace(),
      () => this.#tellProcess(HEARD, id, count),
    );
  }

  #tellProcess(type: number, id: number, value: unknown): void {
    this.deputy.client.channels.main.notify({
      type,
      id,
      route: this.route,
      body: plainBody(value),
    });
  }
}
