import { connect } from 'eipc/renderer';

export type Pace = 'loop' | 'lone';
export type Way = 'hand' | 'direct';
export type UtilityPage = typeof page;

const CALLS = { loop: 200, lone: 10 };
const PAUSE_MS = 4;

const { Worker } = connect('Bench');
const { hand } = window as unknown as { hand: Pick<typeof Worker, 'add'> };
const pause = (): Promise<void> => new Promise((resolve) => setTimeout(resolve, PAUSE_MS));

async function timeCall(way: Way, term: number): Promise<number> {
  const start = performance.now();
  const sum = await (way === 'hand' ? hand : Worker).add(term, 1);
  const ms = performance.now() - start;
  if (sum !== term + 1) throw new Error('wrong answer');
  return ms;
}

let isCalling = false;
let calling: Promise<{ at: number; ms: number }[]>;

const page = {
  async time(pace: Pace, way: Way): Promise<number> {
    let total = 0;
    for (let index = 0; index < CALLS[pace]; index++) {
      if (pace === 'lone') await pause();
      total += await timeCall(way, index);
    }
    return total / CALLS[pace];
  },

  startCalling(): void {
    isCalling = true;
    calling = (async () => {
      const calls = [];
      for (; isCalling; await pause())
        calls.push({ at: Date.now(), ms: await timeCall('direct', calls.length) });
      return calls;
    })();
  },

  async slowestBetween(from: number, to: number): Promise<number> {
    isCalling = false;
    const made = (await calling).filter(({ at }) => at >= from && at < to);
    if (made.length === 0) throw new Error('no call was made while main was blocked');
    return Math.max(...made.map(({ ms }) => ms));
  },

  work: (ms: number): Promise<void> => Worker.work(ms),
};

Object.assign(window, { page });
