// Prints Markdown tables. Each function gives the floors that were missed.
import { LOADS, median, quantile, type LoadResult } from './app/loads.js';
import type { StartUp } from './app/start-up.js';

const MAX_START_UP_SHARE = 0.1;
const MAX_BUNDLE_BYTES = 8192;
const MAX_HEAP_GROWTH_BYTES = 1e6;

const figure = (value: number): string => (value >= 100 ? value.toFixed(0) : value.toPrecision(3));
const megabytes = (bytes: number): string => `${figure(bytes / 1e6)} MB`;

function printTable(heads: string[], rows: string[][]): void {
  const widths = heads.map((head, at) =>
    Math.max(head.length, ...rows.map((row) => row[at]!.length)),
  );
  const line = (cells: string[]): string =>
    `| ${cells.map((cell, at) => cell.padEnd(widths[at]!)).join(' | ')} |`;
  if (rows.length > 0)
    console.log(
      `\n${[heads, widths.map((width) => '-'.repeat(width)), ...rows].map(line).join('\n')}`,
    );
}

/** Each round is compared with the hand-written run of the same round. */
const ratios = (hand: number[], other: number[]): number[] =>
  other.map((ms, round) => hand[round]! / ms);

function describeRatios(values: number[]): string {
  if (values.length === 0) return '-';
  return `${figure(median(values))}x (${figure(quantile(values, 0.25))} to ${figure(quantile(values, 0.75))})`;
}

export function reportLoads(results: LoadResult[]): string[] {
  printTable(
    ['load', 'by hand', 'peer (quartiles)', 'eipc (quartiles)', 'floor', 'goal'],
    results.map(({ name, times: { hand, peer, eipc } }) => {
      const { label, floor, goal } = LOADS[name];
      return [
        label,
        `${figure(median(hand))} ms`,
        ...[peer, eipc].map((each) => describeRatios(ratios(hand, each))),
        `${floor}x`,
        goal ? `${goal}x` : '-',
      ];
    }),
  );
  printTable(
    ['eipc alone', 'time', 'at 10x the size', "allocated on main's heap", 'at 10x the size'],
    results.map(({ name, growth }) => [
      LOADS[name].label,
      ...growth.ms.map((ms) => `${figure(ms)} ms`),
      ...growth.allocatedBytes.map(megabytes),
    ]),
  );
  return results
    .filter(({ name, times }) => median(ratios(times.hand, times.eipc)) < LOADS[name].floor)
    .map(({ name }) => LOADS[name].label);
}

export function reportHeap(samples: number[]): string[] {
  if (samples.length === 0) return [];
  printTable(
    ['calls and events, each', '0', '250,000', '500,000', '750,000', '1,000,000'],
    [["main's heap", ...samples.map(megabytes)]],
  );
  return samples.at(-1)! - samples[0]! > MAX_HEAP_GROWTH_BYTES ? ["main's heap"] : [];
}

export function reportStartUp(runsByMethods: [methods: number, runs: StartUp[]][]): string[] {
  const share = (runs: StartUp[]): number =>
    median(runs.map((run) => (run.importMs + run.registerMs) / run.firstPageMs));
  printTable(
    ['methods', 'import', 'registerSchema', 'first page loaded', 'share', 'heap kept'],
    runsByMethods.map(([methods, runs]) => [
      methods.toLocaleString('en'),
      ...(['importMs', 'registerMs', 'firstPageMs'] as const).map(
        (key) => `${figure(median(runs.map((run) => run[key])))} ms`,
      ),
      `${(share(runs) * 100).toFixed(1)}%`,
      megabytes(median(runs.map((run) => run.heapBytes))),
    ]),
  );
  return share(runsByMethods[0]![1]) > MAX_START_UP_SHARE ? ['start-up'] : [];
}

export function reportSizes(sizes: [entry: string, gzippedBytes: number][]): string[] {
  printTable(
    ['entry', 'minified and gzipped'],
    sizes.map(([entry, bytes]) => [entry, `${(bytes / 1024).toFixed(1)} KB`]),
  );
  return sizes.filter(([, bytes]) => bytes > MAX_BUNDLE_BYTES).map(([entry]) => entry);
}
