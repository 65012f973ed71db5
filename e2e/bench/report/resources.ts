import type { ResourceResults } from '../app/resources.js';
import { median } from '../app/statistics.js';
import { figure, printTable } from './table.js';

const URL_LIMIT_MICROSECONDS = 10;
const PATH_LIMIT_REALPATHS = 2;

/** Gives the limits that were passed. */
export function reportResources(results: ResourceResults): string[] {
  const added = (checked: number[], plain: number[]): number =>
    median(checked.map((each, round) => each - plain[round]!));
  const realpath = median(results.realpath);
  const rows = [
    ['url', added(results.url, results.plainUrl), URL_LIMIT_MICROSECONDS],
    ['path', added(results.path, results.plainPath), PATH_LIMIT_REALPATHS * realpath],
  ] as const;
  printTable(
    ['argument', 'adds to a call', 'a bare realpath', 'limit'],
    rows.map(([type, cost, limit]) => [
      type,
      `${figure(cost)} µs`,
      type === 'path' ? `${figure(realpath)} µs` : '-',
      `${figure(limit)} µs`,
    ]),
  );
  return rows.filter(([, cost, limit]) => cost > limit).map(([type]) => `the cost of a ${type}`);
}
