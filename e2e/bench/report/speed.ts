// The contenders side by side.
import { CONTENDERS, LIBRARIES, type Contender } from '../app/contenders.js';
import { LOADS } from '../app/loads.js';
import type { LoadResult } from '../app/plan.js';
import { median, quantile } from '../app/statistics.js';
import { figure, milliseconds, printTable } from './table.js';

/** How many times faster one contender was than another, in each round that both ran. */
function speedUps(result: LoadResult | undefined, of: Contender, over: Contender): number[] {
  const theirs = result?.timings[over] ?? [];
  const ours = result?.timings[of] ?? [];
  return ours.slice(0, theirs.length).map(({ ms }, round) => theirs[round]!.ms / ms);
}

const times = (ratio: number | undefined): string => (ratio ? `${ratio}x` : '-');
const middle = (ratios: number[]): string =>
  ratios.length > 0 ? `${figure(median(ratios))}x` : '-';
const spread = (ratios: number[]): string =>
  `${middle(ratios)} (${figure(quantile(ratios, 0.25))} to ${figure(quantile(ratios, 0.75))})`;

function printSpeeds(head: string, results: LoadResult[], byWindow: LoadResult[]): void {
  const libraries = ['port' as const, ...LIBRARIES].filter((each) =>
    results.some(({ timings }) => timings[each]),
  );
  const hasEipc = results.some(({ timings }) => timings.eipc);
  const hasWindow = byWindow.length > 0;
  printTable(
    [
      head,
      CONTENDERS.hand.label,
      ...libraries.map((each) => CONTENDERS[each].label),
      ...(hasWindow ? [CONTENDERS.window.label] : []),
      ...(hasEipc ? ['eipc (quartiles)', 'floor', 'goal'] : []),
    ],
    results.map((result) => {
      const { label, floor, goal } = LOADS[result.name];
      const apart = byWindow.find(({ name }) => name === result.name);
      return [
        label,
        milliseconds(median(result.timings.hand!.map(({ ms }) => ms))),
        ...libraries.map((each) => middle(speedUps(result, each, 'hand'))),
        ...(hasWindow ? [middle(speedUps(apart, 'window', 'hand'))] : []),
        ...(hasEipc ? [spread(speedUps(result, 'eipc', 'hand')), times(floor), times(goal)] : []),
      ];
    }),
  );
}

/** Runs of one contender differ from each other by about this much. */
const LEVEL = 0.95;
const SHARE_OF_PORT = 0.85;

/** Gives the loads on which eipc is behind a library, or too far behind a bare port. */
function reportRivals(results: LoadResult[]): string[] {
  const rows = results.flatMap((result) => {
    const [best] = LIBRARIES.filter((each) => result.timings[each])
      .map((each) => ({ each, ratio: median(speedUps(result, 'eipc', each)) }))
      .sort((a, b) => a.ratio - b.ratio);
    const ofPort = result.timings.port && median(speedUps(result, 'eipc', 'port'));
    return best || ofPort ? [{ label: LOADS[result.name].label, best, ofPort }] : [];
  });
  printTable(
    ['eipc against its rivals', 'the best library', "of that one's speed", "of a bare port's"],
    rows.map(({ label, best, ofPort }) => [
      label,
      best ? CONTENDERS[best.each].label : '-',
      best ? figure(best.ratio) : '-',
      ofPort ? figure(ofPort) : '-',
    ]),
  );
  return rows.flatMap(({ label, best, ofPort = Infinity }) => [
    ...(best && best.ratio < LEVEL ? [`${label}, against ${CONTENDERS[best.each].label}`] : []),
    ...(ofPort < SHARE_OF_PORT ? [`${label}, against a bare port`] : []),
  ]);
}

/** Gives the floors that were missed. `byWindow` is from the run of `window[module]`. */
export function reportSpeed(results: LoadResult[], byWindow: LoadResult[]): string[] {
  const isStore = ({ name }: LoadResult): boolean => LOADS[name].needs === 'stores';
  printSpeeds(
    'load',
    results.filter((result) => !isStore(result)),
    byWindow,
  );
  printSpeeds('store, in 3 windows', results.filter(isStore), byWindow);
  const judged = results.filter(({ timings }) => timings.eipc);
  const behind = reportRivals(judged);
  return judged
    .filter((result) => median(speedUps(result, 'eipc', 'hand')) < (LOADS[result.name].floor ?? 0))
    .map(({ name }) => LOADS[name].label)
    .concat(behind);
}
