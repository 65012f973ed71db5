import { median, quantile } from '../app/statistics.js';
import type { WindowResults } from '../app/windows.js';
import { figure, milliseconds, printTable } from './table.js';

const SHARE_OF_HAND = { limit: 1.08, goal: 1 };
const LABELS = { connect: '`connect`', window: '`window[module]`' } as const;

/** Gives the limits that were passed. */
export function reportWindows(results: WindowResults): string[] {
  const { limit, goal } = SHARE_OF_HAND;
  const rows = (['connect', 'window'] as const).map((way) => ({
    way,
    ratios: results[way].map((ms, round) => ms / results.hand[round]!),
  }));
  printTable(
    [
      "a new window's first answer",
      'by hand',
      'eipc',
      'of the hand-written time (quartiles)',
      'limit',
      'goal',
    ],
    rows.map(({ way, ratios }) => [
      LABELS[way],
      milliseconds(median(results.hand)),
      milliseconds(median(results[way])),
      `${figure(median(ratios))} (${figure(quantile(ratios, 0.25))} to ${figure(quantile(ratios, 0.75))})`,
      `${limit}`,
      `${goal}`,
    ]),
  );
  return rows
    .filter(({ ratios }) => median(ratios) > limit)
    .map(({ way }) => `a new window's first answer by ${LABELS[way]}`);
}
