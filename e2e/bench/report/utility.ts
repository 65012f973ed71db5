import { median, quantile } from '../app/statistics.js';
import type { UtilityResults } from '../app/utility.js';
import { figure, milliseconds, printTable } from './table.js';

const FLOOR = 0.85;
const LIMIT_MS = 20;

/** Gives the limits that were passed. */
export function reportUtility({ paces, blockedMs, lagMs }: UtilityResults): string[] {
  const speeds = (
    [
      ['a direct call in an await loop', paces.loop],
      ['a lone direct call', paces.lone],
    ] as const
  ).map(([label, { hand, direct }]) => ({
    label,
    hand,
    ratios: direct.map((ms, round) => hand[round]! / ms),
  }));
  printTable(
    ['utility process', 'hand-written, to main', 'eipc (quartiles)', 'floor'],
    speeds.map(({ label, hand, ratios }) => [
      label,
      milliseconds(median(hand)),
      `${figure(median(ratios))}x (${figure(quantile(ratios, 0.25))} to ${figure(quantile(ratios, 0.75))})`,
      `${FLOOR}x`,
    ]),
  );
  const delays = [
    ['the slowest direct call while main is blocked for 1 s', blockedMs],
    ["main's longest lag while the process works for 2 s", lagMs],
  ] as const;
  printTable(
    ['utility process', 'median round', 'worst round', 'limit'],
    delays.map(([label, rounds]) => [
      label,
      milliseconds(median(rounds)),
      milliseconds(Math.max(...rounds)),
      `${LIMIT_MS} ms`,
    ]),
  );
  return [
    ...speeds.filter(({ ratios }) => median(ratios) < FLOOR).map(({ label }) => label),
    ...delays.filter(([, rounds]) => median(rounds) >= LIMIT_MS).map(([label]) => label),
  ];
}
