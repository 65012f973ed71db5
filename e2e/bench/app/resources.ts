// Times what a `url` and a `path` add to a call, against the same call with a plain string.
import fs from 'node:fs';
import path from 'node:path';
import { grant, registerSchema } from 'eipc/main';
import { app } from 'electron';
import { openPage, runAndQuit, servePage } from './shell.js';

type Job = 'plainUrl' | 'url' | 'plainPath' | 'path' | 'realpath';

/** For each round, the microseconds of one call. */
export type ResourceResults = Record<Job, number[]>;

const ROUNDS = { timed: 60, warmUp: 10 };
const CALLS = 2000;

const SOURCE = `module Reach
validator Own = AND(origin is "app://bench" is_main_frame is true)
[RendererAPI] [Validator=Own] [ContextBridge]
interface Desk { plainUrl(text: string) url(text: url) plainPath(text: string) path(text: path(within: "notes")) }`;

function timeRealpath(file: string): number {
  const start = performance.now();
  for (let count = 0; count < CALLS; count++) fs.realpathSync.native(file);
  return performance.now() - start;
}

runAndQuit(async (): Promise<ResourceResults> => {
  const folder = path.join(app.getAppPath(), 'notes');
  const file = path.join(folder, 'plans/picnic.md');
  fs.mkdirSync(path.dirname(file), { recursive: true });
  fs.writeFileSync(file, '');
  grant('notes', folder);
  const api: unknown = registerSchema({ source: SOURCE }, { limits: { maxDiskLooks: Infinity } });
  const { Desk } = api as { Desk: { setImplementation(methods: object): void } };
  Desk.setImplementation({ plainUrl() {}, url() {}, plainPath() {}, path() {} });
  servePage('resources-page.cjs');
  const webContents = await openPage();

  const timeBurst = (job: Job): Promise<number> => {
    const text = /url/i.test(job) ? 'https://example.com/plans/picnic?day=6#food' : file;
    return webContents.executeJavaScript(`burst(...${JSON.stringify([job, text, CALLS])})`);
  };
  const results: ResourceResults = { plainUrl: [], url: [], plainPath: [], path: [], realpath: [] };
  for (
    let round = -ROUNDS.warmUp;
    round < ROUNDS.timed * Number(process.env.BENCH_EFFORT);
    round++
  ) {
    for (const job of (Object.keys(results) as Job[]).sort(() => Math.random() - 0.5)) {
      const ms = job === 'realpath' ? timeRealpath(file) : await timeBurst(job);
      if (round >= 0) results[job].push((1000 * ms) / CALLS);
    }
  }
  return results;
});
