import { connect } from 'eipc/renderer';
import { bytesOf, rowsOf, type Contender, type LoadName, type Row } from './loads.js';

interface Api {
  add(a: number, b: number): Promise<number>;
  putRows(rows: Row[]): Promise<number>;
  getRows(count: number): Promise<Row[]>;
  putBytes(data: Uint8Array): Promise<number>;
  getBytes(count: number): Promise<Uint8Array>;
  burst(count: number): Promise<void>;
  items?(count: number): AsyncIterable<number>;
  onTick(listener: (index: number) => void): () => void;
  tableStore: { onStateChange(listener: (rows: Row[]) => void): () => void };
}

const globals = window as unknown as {
  hand: Api & { shown(score: number): void };
  PeerBench: { Loads: Api; Shared: Api };
};
const { Loads, Shared, Extras } = connect('Bench');
const apis: Record<Contender, Api> = {
  hand: globals.hand,
  peer: { ...globals.PeerBench.Loads, ...globals.PeerBench.Shared },
  eipc: { ...Loads, ...Shared, ...Extras },
};

function hearTicks(api: Api, size: number): Promise<number> {
  return new Promise((resolve) => {
    let count = 0;
    const stop = api.onTick((index) => {
      if (index === count) count++;
      if (index < size - 1) return;
      stop();
      resolve(count);
    });
    void api.burst(size);
  });
}

/** Each gives back its size, by way of the answers that it got. */
const RUNS: Record<Exclude<LoadName, 'store'>, (api: Api, size: number) => Promise<number>> = {
  async serial(api, size) {
    let total = 0;
    for (let index = 0; index < size; index++) total = await api.add(total, 1);
    return total;
  },
  async parallel(api, size) {
    const sums = await Promise.all(Array.from({ length: size }, (_, index) => api.add(index, 1)));
    return sums.filter((sum, index) => sum === index + 1).length;
  },
  rowsIn: (api, size) => api.putRows(rowsOf(size)),
  rowsOut: async (api, size) => (await api.getRows(size)).length,
  bytesIn: (api, size) => api.putBytes(bytesOf(size)),
  bytesOut: async (api, size) => (await api.getBytes(size)).length,
  events: hearTicks,
  async stream(api, size) {
    if (!api.items) return hearTicks(api, size);
    let count = 0;
    for await (const item of api.items(size)) if (item === count) count++;
    return count;
  },
};

async function time(load: keyof typeof RUNS, contender: Contender, size: number): Promise<number> {
  const start = performance.now();
  const outcome = await RUNS[load](apis[contender], size);
  if (outcome !== size) throw new Error(`${contender} got ${outcome} for ${load}, not ${size}`);
  return performance.now() - start;
}

for (const api of Object.values(apis))
  api.tableStore.onStateChange((rows) => globals.hand.shown(rows[rows.length / 2]!.score));
Object.assign(window, { time });
