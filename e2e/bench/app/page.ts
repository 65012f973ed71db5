// What main asks of a page.
import { clientOf } from './clients/index.js';
import type { Contender } from './contenders.js';
import { markOf, STATES, type Row, type StoreLoad } from './data.js';
import { RUNS, type PageLoad } from './page-runs.js';
import { isSame } from './same.js';

declare const shown: (mark: string) => void;

const states = new Map<Contender, Row[]>();

const page = {
  time: (load: PageLoad, contender: Contender, size: number): Promise<number> =>
    RUNS[load](clientOf(contender), size),

  async follow(contender: Contender): Promise<void> {
    const { tableStore } = clientOf(contender);
    tableStore.onStateChange((rows) => {
      states.set(contender, rows);
      shown(markOf(rows));
    });
    // Once this is answered, main knows of the listener.
    await tableStore.getState?.();
  },

  holds: (load: StoreLoad, contender: Contender, size: number, step: number): boolean =>
    isSame(states.get(contender), STATES[load](size, step)),
};

export type Page = typeof page;
Object.assign(window, { page });
