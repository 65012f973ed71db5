// npm run bench                        measures everything
// npm run bench -- events start-up     just those parts: any load of app/loads.ts, heap, start-up,
//                                      page-load, new-window, utility, resources, keys or size
// npm run bench -- --only=eipc,comlink just those of app/contenders.ts, beside hand-written IPC
// npm run bench -- --quick             a tenth of the rounds: shows that all runs, not how fast
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { gzipSync } from 'node:zlib';
import { build } from 'esbuild';
import { electronFlags, prepareElectron, withDisplay } from '../setup/electron.js';
import { attempt, projectRoot, run } from '../setup/shell.js';
import { hasDisplay } from '../setup/system.js';
import { LOADS, type LoadName } from './app/loads.js';
import type { Plan, Results } from './app/plan.js';
import type { Reload } from './app/reloads.js';
import type { StartUp } from './app/start-up.js';
import { VERSIONS } from './libraries.js';
import { readOptions } from './options.js';
import { benchFolder, buildApp, writeSchema } from './prepare.js';
import {
  printGrowth,
  printPageLoad,
  reportHeap,
  reportMainTime,
  reportSizes,
  reportStartUp,
} from './report/costs.js';
import { reportKeys } from './report/keys.js';
import { reportResources } from './report/resources.js';
import { reportSpeed } from './report/speed.js';
import { reportUtility } from './report/utility.js';
import { reportWindows } from './report/windows.js';

const COLD_STARTS = 11;
const RELOAD_TURNS = 8;
const LARGE_INTERFACES = 140;
/** `window[module]` has no floor, so it needs fewer rounds. */
const WINDOW_EFFORT = 0.4;
const APP_TIMEOUT_MS = 20 * 60_000;

const { parts, contenders, effort } = readOptions();

const electron = await prepareElectron();
if (!hasDisplay) {
  // One display for all runs, so that starting Xvfb is not counted as an app's start-up.
  const again = withDisplay(process.execPath, [...process.execArgv, ...process.argv.slice(1)]);
  process.exit(attempt(...again, { env: { ...process.env, ELECTRON_PATH: electron } }));
}

function runApp<Result>(script: string, env: Record<string, string>): Result {
  const out = path.join(benchFolder, 'result.json');
  const args = [...electronFlags, path.join(benchFolder, script)];
  const { status, stderr, error } = spawnSync(electron, args, {
    encoding: 'utf8',
    timeout: APP_TIMEOUT_MS,
    killSignal: 'SIGKILL',
    env: { ...process.env, ...env, BENCH_OUT: out, BENCH_SPAWNED_AT: `${Date.now()}` },
  });
  if (status !== 0) throw new Error(`${script} failed:\n${stderr}`, { cause: error });
  return JSON.parse(fs.readFileSync(out, 'utf8')) as Result;
}

const runPlan = (plan: Plan): Results => runApp('main.cjs', { BENCH_PLAN: JSON.stringify(plan) });

function timeLoads(loads: LoadName[], watchesHeap: boolean): string[] {
  console.log('Timing the loads, which can take a few minutes...');
  const together = contenders.filter((each) => each !== 'window');
  const results = runPlan({ contenders: ['hand', ...together], loads, effort, watchesHeap });
  // Main sends each event twice to a page that uses both `connect` and `window[module]`. So the
  // latter gets an app of its own, with its own baseline.
  const byWindow =
    contenders.includes('window') && loads.length > 0
      ? runPlan({
          contenders: ['hand', 'window'],
          loads,
          effort: effort * WINDOW_EFFORT,
          watchesHeap: false,
        }).loads
      : [];
  console.log(`Electron ${results.electron}. Speed is relative to hand-written, unvalidated IPC.`);
  const slow = reportSpeed(results.loads, byWindow);
  printGrowth(results.loads);
  return [...slow, ...reportMainTime(results.loads), ...reportHeap(results.heapBytes)];
}

function coldStarts(interfaces: number): [number, StartUp[]] {
  const env = { BENCH_SCHEMA: writeSchema(interfaces) };
  const length = Math.ceil(COLD_STARTS * effort);
  return [interfaces * 10, Array.from({ length }, () => runApp<StartUp>('start-up.cjs', env))];
}

function timePageLoads(): void {
  const [small, large] = runApp<[Reload[], Reload[]]>('reloads.cjs', {
    BENCH_SCHEMAS: JSON.stringify([writeSchema(1, 1), writeSchema(LARGE_INTERFACES)]),
    BENCH_TURNS: `${Math.ceil(RELOAD_TURNS * effort)}`,
  });
  printPageLoad(LARGE_INTERFACES * 10, small, large);
}

async function gzippedSize(entry: string): Promise<[string, number]> {
  const { outputFiles } = await build({
    absWorkingDir: projectRoot,
    entryPoints: [entry],
    bundle: true,
    minify: true,
    format: 'esm',
    external: ['electron'],
    write: false,
  });
  return [entry, gzipSync(outputFiles[0]!.contents, { level: 9 }).length];
}

run('npm', ['run', '--silent', 'build']);
await buildApp();
const versions = Object.entries(VERSIONS).map((entry) => entry.join(' '));
console.log(
  `${os.availableParallelism()} cores of ${os.cpus()[0]?.model}, ${os.platform()} ${os.arch()}.`,
);
console.log(`Libraries: ${versions.join(', ')}.`);

const misses: string[] = [];
const loads = parts.filter((part): part is LoadName => part in LOADS);
const watchesHeap = parts.includes('heap') && contenders.includes('eipc');
if (loads.length > 0 || watchesHeap) misses.push(...timeLoads(loads, watchesHeap));
if (parts.includes('start-up'))
  misses.push(...reportStartUp([LARGE_INTERFACES, LARGE_INTERFACES * 10].map(coldStarts)));
if (parts.includes('page-load')) timePageLoads();
if (parts.includes('new-window')) {
  const env = { BENCH_SCHEMA: writeSchema(10), BENCH_EFFORT: `${effort}` };
  misses.push(...reportWindows(runApp('windows.cjs', env)));
}
if (parts.includes('utility'))
  misses.push(...reportUtility(runApp('utility.cjs', { BENCH_EFFORT: `${effort}` })));
if (parts.includes('resources'))
  misses.push(...reportResources(runApp('resources.cjs', { BENCH_EFFORT: `${effort}` })));
if (parts.includes('keys'))
  misses.push(...reportKeys(runApp('keys.cjs', { BENCH_EFFORT: `${effort}` })));
if (parts.includes('size'))
  misses.push(
    ...reportSizes(await Promise.all(['eipc/preload', 'eipc/renderer'].map(gzippedSize))),
  );
console.log(
  misses.length > 0 ? `\nBelow the floor: ${misses.join('; ')}.` : '\nEvery floor holds.',
);
process.exit(misses.length > 0 ? 1 : 0);
