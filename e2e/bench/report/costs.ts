// What eipc itself costs. Each function gives the limits that were passed.
import { LOADS } from '../app/loads.js';
import type { LoadResult } from '../app/plan.js';
import type { Reload } from '../app/reloads.js';
import type { StartUp } from '../app/start-up.js';
import { median } from '../app/statistics.js';
import { megabytes, milliseconds, printTable } from './table.js';

const START_UP_SHARE = { limit: 0.05, goal: 0.02 };
const BUNDLE_KB = { limit: 16, goal: 8 };
const MAX_HEAP_GROWTH_BYTES = 1e6;

const percent = (share: number, digits = 0): string => `${(share * 100).toFixed(digits)}%`;

export function printGrowth(results: LoadResult[]): void {
  printTable(
    ['eipc alone', 'time', 'at 10x the size', "allocated on main's heap", 'at 10x the size'],
    results
      .filter(({ growth }) => growth.length > 0)
      .map(({ name, growth }) => [
        LOADS[name].label,
        ...growth.map(({ ms }) => milliseconds(ms)),
        ...growth.map(({ allocatedBytes }) => megabytes(allocatedBytes)),
      ]),
  );
}

export function reportMainTime(results: LoadResult[]): string[] {
  const stores = results
    .filter(({ name, timings }) => LOADS[name].needs === 'stores' && timings.eipc)
    .map(({ name, timings, growth }) => ({
      ...LOADS[name],
      ms: median(timings.eipc!.map(({ mainMs }) => mainMs!)),
      grownMs: growth[1]!.mainMs!,
    }));
  printTable(
    ['eipc alone', "main's synchronous time", 'at 10x the size', 'limit'],
    stores.map(({ label, ms, grownMs, maxMainMs }) => [
      label,
      milliseconds(ms),
      milliseconds(grownMs),
      maxMainMs ? `${maxMainMs} ms` : '-',
    ]),
  );
  return stores
    .filter(({ ms, maxMainMs = Infinity }) => ms > maxMainMs)
    .map(({ label }) => `main's time for ${label}`);
}

export function reportHeap(samples: number[]): string[] {
  if (samples.length === 0) return [];
  printTable(
    ['calls and events, each', '0', '250,000', '500,000', '750,000', '1,000,000'],
    [["main's heap", ...samples.map(megabytes)]],
  );
  return samples.at(-1)! - samples[0]! > MAX_HEAP_GROWTH_BYTES ? ["main's heap"] : [];
}

/** Only the first schema is held to the limit. The rest show how the cost grows. */
export function reportStartUp(runsByMethods: [methods: number, runs: StartUp[]][]): string[] {
  const { limit, goal } = START_UP_SHARE;
  const share = (runs: StartUp[]): number =>
    median(runs.map((run) => (run.importMs + run.registerMs) / run.firstPageMs));
  printTable(
    [
      'methods',
      'import',
      'registerSchema',
      'first page loaded',
      'heap kept',
      'share',
      'limit',
      'goal',
    ],
    runsByMethods.map(([methods, runs], index) => [
      methods.toLocaleString('en'),
      ...(['importMs', 'registerMs', 'firstPageMs'] as const).map((key) =>
        milliseconds(median(runs.map((run) => run[key]))),
      ),
      megabytes(median(runs.map((run) => run.heapBytes))),
      percent(share(runs), 1),
      ...(index === 0 ? [percent(limit), percent(goal)] : ['-', '-']),
    ]),
  );
  return share(runsByMethods[0]![1]) > limit ? ['start-up'] : [];
}

export function printPageLoad(methods: number, small: Reload[], large: Reload[]): void {
  const row = (label: string, key: keyof Reload): string[] => {
    const before = median(small.map((reload) => reload[key]));
    const after = median(large.map((reload) => reload[key]));
    return [label, ...[before, after, after - before].map(milliseconds)];
  };
  printTable(
    [
      `median of ${large.length} reloads`,
      '1 method',
      `${methods.toLocaleString('en')} methods`,
      'added',
    ],
    [row("the page's load", 'loadMs'), row('`connect` and the first call', 'firstCallMs')],
  );
}

export function reportSizes(sizes: [entry: string, gzippedBytes: number][]): string[] {
  const { limit, goal } = BUNDLE_KB;
  printTable(
    ['entry', 'minified and gzipped', 'limit', 'goal'],
    sizes.map(([entry, bytes]) => [
      entry,
      `${(bytes / 1024).toFixed(1)} KB`,
      `${limit} KB`,
      `${goal} KB`,
    ]),
  );
  return sizes.filter(([, bytes]) => bytes > limit * 1024).map(([entry]) => entry);
}
