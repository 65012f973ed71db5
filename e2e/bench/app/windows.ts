// Opens window after window, and times each from its creation to the answer of its page's first call.
import { preloadPath, registerSchema } from 'eipc/main';
import { app, BrowserWindow, ipcMain } from 'electron';
import { builtFile, PAGE_URL, runAndQuit, servePage } from './shell.js';
import { HAND_CHANNELS, JOBS, job } from './windows-api.js';

const WAYS = ['hand', 'connect', 'window'] as const;
type Way = (typeof WAYS)[number];

/** For each round, the milliseconds of one window. */
export type WindowResults = Record<Way, number[]>;

const ROUNDS = { timed: 60, warmUp: 3 };
/** For the last window's process to end, and the next spare one to start. */
const REST_MS = 150;

async function timeWindow(way: Way): Promise<number> {
  await new Promise((resolve) => setTimeout(resolve, REST_MS));
  const preload = way === 'hand' ? builtFile('windows-preload.cjs') : preloadPath;
  const start = performance.timeOrigin + performance.now();
  const win = new BrowserWindow({ show: false, webPreferences: { preload, sandbox: true } });
  await win.loadURL(`${PAGE_URL}${way}/`);
  const answeredAt = (await win.webContents.executeJavaScript('answered')) as number;
  win.destroy();
  return answeredAt - start;
}

app.on('window-all-closed', () => {});

runAndQuit(async (): Promise<WindowResults> => {
  const module: unknown = registerSchema(process.env.BENCH_SCHEMA!);
  for (const api of Object.values(
    module as Record<string, { setImplementation(jobs: object): void }>,
  ))
    api.setImplementation(Object.fromEntries(JOBS.map((name) => [name, job])));
  for (const channel of HAND_CHANNELS) ipcMain.handle(channel, (_, name: string) => job(name));
  // Only the page that uses `connect` carries it.
  servePage((url) => `windows-${url.includes('/connect/') ? 'connect' : 'bridge'}-page.cjs`);
  const results: WindowResults = { hand: [], connect: [], window: [] };
  for (
    let round = -ROUNDS.warmUp;
    round < ROUNDS.timed * Number(process.env.BENCH_EFFORT);
    round++
  ) {
    for (const way of WAYS.toSorted(() => Math.random() - 0.5)) {
      const ms = await timeWindow(way);
      if (round >= 0) results[way].push(ms);
    }
  }
  return results;
});
