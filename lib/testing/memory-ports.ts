// Messages in memory. They are cloned, and delivered later, as between processes.
import type { Port } from '../server/index.js';
import type { ClientPort } from '../wire/link.js';
import type { PortMessage } from '../wire/packets.js';
import { clone } from './clone.js';
import { inNextTask } from './surroundings.js';

/** One direction between the pages and main. */
export class Transit {
  private readonly inFlight: (() => void)[] = [];

  send(deliver: () => void): void {
    this.inFlight.push(deliver);
    inNextTask(() => this.inFlight.shift()?.());
  }

  deliverAll(): void {
    while (this.inFlight.length > 0) this.inFlight.shift()!();
  }
}

type Listener = (event: { data?: PortMessage }) => void;

export class MemoryPort implements Port, ClientPort {
  other!: MemoryPort;
  private isClosed = false;
  private early: (() => void)[] | undefined = [];
  private readonly listeners = { message: [] as Listener[], close: [] as Listener[] };

  constructor(private readonly transit: Transit) {}

  addEventListener(type: 'message' | 'close', listener: Listener): void {
    this.listeners[type].push(listener);
  }

  on(type: 'message' | 'close', listener: (event: { data: unknown }) => void): void {
    this.addEventListener(type, listener as Listener);
  }

  /** Until then, what comes is kept. */
  start(): void {
    const early = this.early ?? [];
    this.early = undefined;
    for (const deliver of early) deliver();
  }

  /** Its new owner has not started it, and the old one hears no more. */
  transfer(): void {
    this.early ??= [];
    this.listeners.message = [];
  }

  postMessage(message: unknown): void {
    if (this.isClosed) return;
    const data = clone(message) as PortMessage;
    this.transit.send(() => this.other.emit('message', { data }));
  }

  close(): void {
    if (this.isClosed) return;
    this.isClosed = true;
    this.transit.send(() => this.other.emit('close', {}));
  }

  private emit(type: 'message' | 'close', event: { data?: PortMessage }): void {
    if (this.early) this.early.push(() => this.emit(type, event));
    else if (!this.isClosed) for (const listener of this.listeners[type]) listener(event);
  }
}
