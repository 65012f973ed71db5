// One run of one load by one contender.
import { ipcMain } from 'electron';
import { ask } from './ask.js';
import type { Contender } from './contenders.js';
import { bytesOf, markOf, rowsOf, STATES, textOf, type Row, type StoreLoad } from './data.js';
import type { LoadName } from './loads.js';
import type { PageLoad } from './page-runs.js';
import type { Timing } from './plan.js';
import { isSame } from './same.js';
import { takeReceived } from './servers/methods.js';
import type { Server, Windows } from './servers/server.js';

/** In two steps, so that neither time nor allocation is counted for the check. */
export interface Trial {
  run(): Promise<Timing>;
  check(): Promise<boolean>;
}

/** A lost message would otherwise leave a load waiting for ever. */
const PATIENCE_MS = 60_000;

const SENT_TO_MAIN: Partial<Record<LoadName, (size: number) => unknown>> = {
  rowsIn: rowsOf,
  textIn: textOf,
  bytesIn: bytesOf,
};

const isStoreLoad = (name: LoadName): name is StoreLoad => name in STATES;

export class Trials {
  /** Where each contender's store stands. */
  private readonly stores = new Map<Contender, { name: StoreLoad; size: number; step: number }>();

  constructor(
    private readonly windows: Windows,
    private readonly servers: Map<Contender, Server>,
  ) {}

  async prepare(name: LoadName, contender: Contender, size: number): Promise<Trial> {
    return isStoreLoad(name)
      ? this.ofStore(name, contender, size)
      : this.inPage(name, contender, size);
  }

  async time(name: LoadName, contender: Contender, size: number): Promise<Timing> {
    const watchdog = setTimeout(() => {
      throw new Error(`${contender} never finished ${name}`);
    }, PATIENCE_MS);
    const trial = await this.prepare(name, contender, size);
    const timing = await trial.run();
    if (!(await trial.check())) throw new Error(`${contender} delivered wrong data for ${name}`);
    clearTimeout(watchdog);
    return timing;
  }

  private inPage(name: PageLoad, contender: Contender, size: number): Trial {
    return {
      run: async () => ({ ms: await ask(this.windows[0], 'time', name, contender, size) }),
      check: async () => isSame(takeReceived(), SENT_TO_MAIN[name]?.(size)),
    };
  }

  private async ofStore(name: StoreLoad, contender: Contender, size: number): Promise<Trial> {
    const server = this.servers.get(contender)!;
    let store = this.stores.get(contender);
    if (!store) await Promise.all(this.windows.map((win) => ask(win, 'follow', contender)));
    if (store?.name !== name || store.size !== size) {
      store = { name, size, step: 0 };
      this.stores.set(contender, store);
      const first = STATES[name](size, 0);
      await this.untilShown(first, () => server.update!(first));
    }
    const step = ++store.step;
    const next = STATES[name](size, step);
    const change = (): void =>
      name === 'edit' && server.edit
        ? server.edit(size / 2, next[size / 2]!.score)
        : server.update!(next);
    return {
      run: () => this.untilShown(next, change),
      check: async () => {
        const asked = this.windows.map((win) => ask(win, 'holds', name, contender, size, step));
        return (await Promise.all(asked)).every(Boolean);
      },
    };
  }

  /** Times a change until a listener in every window has heard of it. */
  private async untilShown(state: Row[], change: () => void): Promise<Timing> {
    const expected = markOf(state);
    const waiting = new Set(this.windows.map(({ webContents }) => webContents));
    const allShown = new Promise<void>((resolve) => {
      ipcMain.on('shown', ({ sender }, mark) => {
        if (mark === expected) waiting.delete(sender);
        if (waiting.size === 0) resolve();
      });
    });
    const start = performance.now();
    change();
    const mainMs = performance.now() - start;
    await allShown;
    const ms = performance.now() - start;
    ipcMain.removeAllListeners('shown');
    return { ms, mainMs };
  }
}
