// Times the loads of the plan in BENCH_PLAN, in one Electron run.
import { BrowserWindow } from 'electron';
import { measure, watchHeap } from './measure.js';
import type { LoadResult, Plan, Results } from './plan.js';
import { SERVERS } from './servers/index.js';
import type { Windows } from './servers/server.js';
import { builtFile, PAGE_URL, runAndQuit, servePage } from './shell.js';
import { Trials } from './trials.js';

function openWindow(): BrowserWindow {
  const preload = builtFile('preload.cjs');
  return new BrowserWindow({
    show: false,
    webPreferences: { preload, sandbox: true, backgroundThrottling: false },
  });
}

runAndQuit(async (): Promise<Results> => {
  const plan = JSON.parse(process.env.BENCH_PLAN!) as Plan;
  servePage('page.cjs');
  const windows: Windows = [openWindow(), openWindow(), openWindow()];
  const servers = new Map(plan.contenders.map((each) => [each, SERVERS[each](windows)]));
  await Promise.all(windows.map((win) => win.loadURL(PAGE_URL)));

  const trials = new Trials(windows, servers);
  const loads: LoadResult[] = [];
  for (const name of plan.loads) loads.push(await measure(trials, name, plan));
  // Last, since its million calls would warm up eipc alone.
  const heapBytes = plan.watchesHeap ? await watchHeap(trials) : [];
  return { electron: process.versions.electron, loads, heapBytes };
});
