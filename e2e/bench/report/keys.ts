import type { KeyResults } from '../app/keys.js';
import { median } from '../app/statistics.js';
import { figure, printTable } from './table.js';

const MAX_UPDATE_RATIO = 1.2;
/** Five bytes for each of 100,000 keys: less than any one thing that could be kept of each. */
const MAX_HEAP_GROWTH_BYTES = 500_000;

/** Gives the limits that were passed. */
export function reportKeys({
  keys,
  updates,
  bystanderPackets,
  visits,
  heapBytes,
}: KeyResults): string[] {
  const { lone, amongMany } = updates;
  const ratio = median(amongMany.map((each, round) => each / lone[round]!));
  printTable(
    [
      'an update of a lone key',
      `of one in ${keys.toLocaleString('en')}`,
      'ratio',
      'limit',
      'packets to a page that does not follow it',
    ],
    [
      [
        `${figure(median(lone))} µs`,
        `${figure(median(amongMany))} µs`,
        `${figure(ratio)}x`,
        `${MAX_UPDATE_RATIO}x`,
        `${bystanderPackets}`,
      ],
    ],
  );
  const heaps = Object.entries(heapBytes);
  printTable(
    ['heap', 'before', `after ${visits.toLocaleString('en')} keys were followed, left and dropped`],
    heaps.map(([name, sizes]) => [name, ...sizes.map((bytes) => `${figure(bytes / 1e6)} MB`)]),
  );
  return [
    ...(ratio > MAX_UPDATE_RATIO ? ['an update among many keys'] : []),
    ...(bystanderPackets > 0 ? ['packets for a key that is not followed'] : []),
    ...heaps
      .filter(([, [before, after]]) => after! - before! > MAX_HEAP_GROWTH_BYTES)
      .map(([name]) => `the ${name} heap after keys were left`),
  ];
}
