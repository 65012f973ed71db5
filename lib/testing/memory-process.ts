// A utility process whose entry runs in the test's own process.
import { EventEmitter, once } from 'node:events';
import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { pathToFileURL } from 'node:url';
import type { ChildProcess } from '../main/host.js';
import { TEST_PARENT, type ParentPort, type Port, type ToChild } from '../server/control.js';
import type { Transit } from './memory-ports.js';

export type LoadEntry = (entry: string) => Promise<unknown>;

let runs = 0;

/** Each run of a process runs its entry anew, though not the modules that this imports. */
export async function importAfresh(entry: string): Promise<unknown> {
  if (!existsSync(entry)) throw new Error(`there is no entry at ${entry}`);
  const require = createRequire(entry);
  delete require.cache[require.resolve(entry)];
  return import(/* @vite-ignore */ `${pathToFileURL(entry)}?run=${++runs}`);
}

/** `serve` finds its parent in a global, so entries load one at a time. */
let loading: Promise<unknown> = Promise.resolve();

export class MemoryProcess extends EventEmitter implements ChildProcess {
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
        const copy = structuredClone(message);
        this.transit.send(() => this.emit('message', copy));
      },
    };
    const onThrow = (error: unknown): void => {
      parent.postMessage({ type: 'threw', message: `${(error as Error)?.message ?? error}` });
      this.exit(1);
    };
    loading = loading.then(() => {
      // An entry that is killed earlier goes on loading, and must not find the next one's parent.
      const killed = Promise.all([hasCalledServe, once(this, 'exit')]);
      Object.assign(globalThis, { [TEST_PARENT]: parent });
      return this.hasExited || Promise.race([load().catch(onThrow), killed]);
    });
  }

  postMessage(message: ToChild, ports: Port[]): void {
    const data = structuredClone(message);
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
