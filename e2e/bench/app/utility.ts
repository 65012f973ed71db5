// Times a page's direct calls to a utility process, also while one of the two processes is busy.
import { registerSchema } from 'eipc/main';
import { BrowserWindow, ipcMain } from 'electron';
import { builtFile, PAGE_URL, runAndQuit, servePage } from './shell.js';
import { spin } from './spin.js';
import type { Pace, UtilityPage, Way } from './utility-page.js';

export interface UtilityResults {
  /** For each round, the mean time of a call. */
  paces: Record<Pace, Record<Way, number[]>>;
  /** For each round, the slowest call while main was blocked. */
  blockedMs: number[];
  /** For each round, the most that a timer in main was late while the process worked. */
  lagMs: number[];
}

const ROUNDS = { paces: 80, warmUp: 10, busy: 5 };
const BLOCKED_MS = 1000;
const WORK_MS = 2000;
const TICK_MS = 1;

async function lagDuring(work: () => Promise<unknown>): Promise<number> {
  let [last, lag] = [performance.now(), 0];
  const tick = (): void => {
    lag = Math.max(lag, performance.now() - last - TICK_MS);
    last = performance.now();
  };
  const timer = setInterval(tick, TICK_MS);
  await work();
  clearInterval(timer);
  tick();
  return lag;
}

runAndQuit(async (): Promise<UtilityResults> => {
  const effort = Number(process.env.BENCH_EFFORT);
  registerSchema('../../e2e/bench/schema').Worker.runIn('utility-entry.cjs');
  ipcMain.handle('add', (_event, a: number, b: number) => a + b);
  servePage('utility-page.cjs');
  const preload = builtFile('preload.cjs');
  const { webContents } = new BrowserWindow({
    show: false,
    webPreferences: { preload, sandbox: true, backgroundThrottling: false },
  });
  await webContents.loadURL(PAGE_URL);
  const ask = <Name extends keyof UtilityPage>(
    name: Name,
    ...args: Parameters<UtilityPage[Name]>
  ): Promise<number> => webContents.executeJavaScript(`page.${name}(...${JSON.stringify(args)})`);

  const results: UtilityResults = {
    paces: { loop: { hand: [], direct: [] }, lone: { hand: [], direct: [] } },
    blockedMs: [],
    lagMs: [],
  };
  for (const pace of ['loop', 'lone'] as const) {
    for (let round = -ROUNDS.warmUp; round < ROUNDS.paces * effort; round++) {
      const ways: Way[] = Math.random() < 0.5 ? ['hand', 'direct'] : ['direct', 'hand'];
      for (const way of ways) {
        const ms = await ask('time', pace, way);
        if (round >= 0) results.paces[pace][way].push(ms);
      }
    }
  }
  for (let round = 0; round < ROUNDS.busy * effort; round++) {
    await ask('startCalling');
    const from = Date.now();
    spin(BLOCKED_MS);
    results.blockedMs.push(await ask('slowestBetween', from, Date.now()));
    results.lagMs.push(await lagDuring(() => ask('work', WORK_MS)));
  }
  return results;
});
