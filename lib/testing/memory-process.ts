// A utility process whose entry runs in the test's own process.
import { EventEmitter } from 'eventemitter3';
import type { ChildProcess } from '../main/host.js';
import { TEST_PARENT, type ParentPort, type Port, type ToChild } from '../server/index.js';
import { clone } from './clone.js';
import type { MemoryPort, Transit } from './memory-ports.js';

/** `serve` finds its parent in a global, so entries load one at a time. */
let loading: Promise<unknown> = Promise.resolve();

export class MemoryProcess extends EventEmitter implements ChildProcess {
  readonly ended = new Promise<void>((resolve) => this.once('exit', () => resolve()));
  private readonly inbox = new EventEmitter();
  private readonly ports: Port[] = [];
  private hasExited = false;

  constructor(
    /** The pages' own, so that a sync call, which empties it, gets its answer. */
    private readonly transit: Transit,
    load: () => Promise<unknown>,
  ) {
    super();
    let onServe = (): void => {};
    const hasCalledServe = new Promise<void>((resolve) => (onServe = resolve));
    const parent: ParentPort = {
      on: (event, listener) => this.inbox.on(event, listener),
      postMessage: (message) => {
        if (message.type === 'serve') onServe();
        const copy = clone(message);
        this.transit.send(() => this.emit('message', copy));
      },
    };
    const onThrow = (error: unknown): void => {
      parent.postMessage({ type: 'threw', message: `${(error as Error)?.message ?? error}` });
      this.exit(1);
    };
    loading = loading.then(() => {
      // An entry that is killed earlier goes on loading, and must not find the next one's parent.
      const killed = Promise.all([hasCalledServe, this.ended]);
      Object.assign(globalThis, { [TEST_PARENT]: parent });
      return this.hasExited || Promise.race([load().catch(onThrow), killed]);
    });
  }

  postMessage(message: ToChild, ports: Port[]): void {
    const data = clone(message);
    for (const port of ports) (port as MemoryPort).transfer();
    this.ports.push(...ports);
    this.transit.send(() => this.hasExited || this.inbox.emit('message', { data, ports }));
  }

  kill(): void {
    this.exit(0);
  }

  private exit(code: number): void {
    if (this.hasExited) return;
    this.hasExited = true;
    for (const port of this.ports.splice(0)) port.close();
    this.transit.send(() => this.emit('exit', code));
  }
}
