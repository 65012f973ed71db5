// `npm run bench` measures everything; `npm run bench -- events start-up` just those parts.
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { gzipSync } from 'node:zlib';
import { build } from 'esbuild';
import { electronFlags, prepareElectron, withDisplay } from '../setup/electron.js';
import { attempt, projectRoot, run } from '../setup/shell.js';
import { hasDisplay } from '../setup/system.js';
import { LOADS, type Results } from './app/loads.js';
import type { StartUp } from './app/start-up.js';
import { benchFolder, buildApp, PEER, writeLargeSchema } from './prepare.js';
import { reportHeap, reportLoads, reportSizes, reportStartUp } from './report.js';

const COLD_STARTS = 15;
const IN_ONE_RUN = [...Object.keys(LOADS), 'heap'];
const PARTS = [...IN_ONE_RUN, 'start-up', 'size'];

const named = process.argv.slice(2);
const parts = named.length > 0 ? named : PARTS;
if (parts.some((part) => !PARTS.includes(part))) {
  console.error(`Choose from: ${PARTS.join(', ')}`);
  process.exit(2);
}

const electron = await prepareElectron();
if (!hasDisplay) {
  // One display for all runs, so that starting Xvfb is not counted as an app's start-up.
  const again = withDisplay(process.execPath, [...process.execArgv, ...process.argv.slice(1)]);
  process.exit(attempt(...again, { env: { ...process.env, ELECTRON_PATH: electron } }));
}

function runApp<Result>(script: string, env: Record<string, string>): Result {
  const out = path.join(benchFolder, 'result.json');
  const args = [...electronFlags, path.join(benchFolder, script)];
  const { status, stderr } = spawnSync(electron, args, {
    encoding: 'utf8',
    env: { ...process.env, ...env, BENCH_OUT: out, BENCH_SPAWNED_AT: `${Date.now()}` },
  });
  if (status !== 0) throw new Error(`${script} failed:\n${stderr}`);
  return JSON.parse(fs.readFileSync(out, 'utf8')) as Result;
}

function coldStarts(interfaces: number): [number, StartUp[]] {
  const env = { BENCH_SCHEMA: writeLargeSchema(interfaces) };
  return [
    interfaces * 10,
    Array.from({ length: COLD_STARTS }, () => runApp<StartUp>('start-up.cjs', env)),
  ];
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
console.log(
  `${os.availableParallelism()} cores of ${os.cpus()[0]?.model}, ${os.platform()} ${os.arch()}. The peer is ${PEER}.`,
);

const misses: string[] = [];
if (parts.some((part) => IN_ONE_RUN.includes(part))) {
  console.log('Timing the loads, which takes a few minutes...');
  const results = runApp<Results>('main.cjs', { BENCH_ONLY: parts.join(',') });
  console.log(`Electron ${results.electron}. Speed is relative to hand-written, unvalidated IPC.`);
  misses.push(...reportLoads(results.loads), ...reportHeap(results.heapBytes));
}
if (parts.includes('start-up')) misses.push(...reportStartUp([140, 1400].map(coldStarts)));
if (parts.includes('size'))
  misses.push(
    ...reportSizes(await Promise.all(['eipc/preload', 'eipc/renderer'].map(gzippedSize))),
  );
console.log(
  misses.length > 0 ? `\nBelow the floor: ${misses.join('; ')}.` : '\nEvery floor holds.',
);
process.exit(misses.length > 0 ? 1 : 0);
