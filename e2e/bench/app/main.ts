// Times every load in one Electron run, and writes the results to the file named by BENCH_OUT.
import fs from 'node:fs';
import path from 'node:path';
import { GCProfiler } from 'node:v8';
import { app, BrowserWindow, ipcMain, protocol, type WebContents } from 'electron';
import { liveHeapBytes } from './heap.js';
import { serve } from './contenders.js';
import {
  LOADS,
  median,
  rowsOf,
  type Contender,
  type LoadName,
  type LoadResult,
  type Results,
} from './loads.js';

const WARM_UP_ROUNDS = 3;
const GROWTH_ROUNDS = 5;

const windows: WebContents[] = [];
let updateTable: ReturnType<typeof serve>;
let nextScore = 0;

async function timeStore(contender: Contender, size: number): Promise<number> {
  const score = --nextScore;
  const rows = rowsOf(size).with(size / 2, { ...rowsOf(size)[size / 2]!, score });
  const start = performance.now();
  await new Promise<void>((resolve) => {
    let waiting = windows.length;
    ipcMain.on('shown', (_event, shown) => shown === score && --waiting === 0 && resolve());
    updateTable[contender](rows);
  });
  ipcMain.removeAllListeners('shown');
  return performance.now() - start;
}

function time(name: LoadName, contender: Contender, size: number): Promise<number> {
  return name === 'store'
    ? timeStore(contender, size)
    : windows[0]!.executeJavaScript(`time("${name}", "${contender}", ${size})`);
}

async function allocatedBy(work: () => Promise<unknown>): Promise<number> {
  liveHeapBytes();
  const profiler = new GCProfiler();
  profiler.start();
  const before = process.memoryUsage().heapUsed;
  await work();
  const grown = process.memoryUsage().heapUsed - before;
  const freed = profiler
    .stop()
    .statistics.map(
      ({ beforeGC, afterGC }) =>
        beforeGC.heapStatistics.usedHeapSize - afterGC.heapStatistics.usedHeapSize,
    );
  return freed.reduce((sum, bytes) => sum + bytes, grown);
}

async function measure(name: LoadName): Promise<LoadResult> {
  const { size, rounds, isBeyondPeer } = LOADS[name];
  const contenders: Contender[] = isBeyondPeer ? ['hand', 'eipc'] : ['hand', 'peer', 'eipc'];
  const result: LoadResult = {
    name,
    times: { hand: [], peer: [], eipc: [] },
    growth: { ms: [], allocatedBytes: [] },
  };
  for (let round = -WARM_UP_ROUNDS; round < rounds; round++) {
    // Any fixed order could fall into step with the garbage collector.
    const order = contenders
      .map((each) => [Math.random(), each] as const)
      .sort(([a], [b]) => a - b);
    for (const [, contender] of order) {
      const ms = await time(name, contender, size);
      if (round >= 0) result.times[contender].push(ms);
    }
  }
  for (const scaled of [size, size * 10]) {
    const times: number[] = [];
    for (let round = 0; round < GROWTH_ROUNDS; round++)
      times.push(await time(name, 'eipc', scaled));
    result.growth.ms.push(median(times));
    result.growth.allocatedBytes.push(await allocatedBy(() => time(name, 'eipc', scaled)));
  }
  return result;
}

async function watchHeap(): Promise<number[]> {
  const samples: number[] = [];
  for (let quarter = 0; quarter <= 4; quarter++) {
    for (let round = 0; round < (quarter === 0 ? 1 : 25); round++) {
      await time('parallel', 'eipc', 10_000);
      await time('events', 'eipc', 10_000);
    }
    samples.push(liveHeapBytes());
  }
  return samples;
}

async function run(): Promise<Results> {
  const file = (name: string): string => path.join(app.getAppPath(), name);
  protocol.handle('app', ({ url }) =>
    url.endsWith('.js')
      ? new Response(fs.readFileSync(file('page.cjs')), {
          headers: { 'content-type': 'text/javascript' },
        })
      : new Response('<script src="page.js"></script>', {
          headers: { 'content-type': 'text/html', 'content-security-policy': "default-src 'self'" },
        }),
  );
  const webPreferences = {
    preload: file('preload.cjs'),
    sandbox: true,
    backgroundThrottling: false,
  };
  const opened = [1, 2, 3].map(() => new BrowserWindow({ show: false, webPreferences }));
  windows.push(...opened.map(({ webContents }) => webContents));
  updateTable = serve(windows);
  await Promise.all(opened.map((win) => win.loadURL('app://bench/')));
  const wanted = process.env.BENCH_ONLY?.split(',');
  const heapBytes = !wanted || wanted.includes('heap') ? await watchHeap() : [];
  const loads: LoadResult[] = [];
  for (const name of Object.keys(LOADS) as LoadName[])
    if (wanted?.includes(name) ?? true) loads.push(await measure(name));
  return { electron: process.versions.electron, loads, heapBytes };
}

function fail(error: unknown): void {
  console.error(error);
  app.exit(1);
}

process.on('uncaughtException', fail);
protocol.registerSchemesAsPrivileged([
  { scheme: 'app', privileges: { standard: true, secure: true } },
]);
app
  .whenReady()
  .then(run)
  .then((results) => fs.writeFileSync(process.env.BENCH_OUT!, JSON.stringify(results)))
  .then(() => app.exit(0), fail);
