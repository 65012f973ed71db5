// Tells which rows are the same row in the views of a list. No schema says what identifies one.
import { matchItems, NOT_FOUND } from '../../values/state/match-items.js';
import { isSame } from '../../values/state/same.js';
import { isPlainObject, type Fields } from '../../wire/objects.js';

/** For each row of one list, its index in another, or `NOT_FOUND`. */
type Pairs = Int32Array;

type Lists = [under: unknown[], over: unknown[], alone: unknown[], main: unknown[]];

const ID_TYPES = ['string', 'number', 'bigint'];

/** `id`, or else the field that differs from row to row and changes least from list to list. */
function idKeyOf(lists: Lists): string | undefined {
  const all = lists.flat();
  if (all.length === 0 || !all.every(isPlainObject)) return undefined;
  const countValues = (rows: unknown[], key: string): number =>
    new Set(rows.map((row) => (row as Fields)[key])).size;
  const isId = (key: string): boolean =>
    all.every((row) => ID_TYPES.includes(typeof row[key])) &&
    lists.every((rows) => countValues(rows, key) === rows.length);
  if (isId('id')) return 'id';
  const keys = Object.keys(all[0]!).filter(isId);
  const byVariety = (rows: unknown[], a: string, b: string): number =>
    countValues(rows, a) - countValues(rows, b);
  const withoutEarlierChanges = lists.slice(2).flat();
  return keys.sort((a, b) => byVariety(all, a, b) || byVariety(withoutEarlierChanges, a, b))[0];
}

/** `matchItems` takes two lists of one row each to differ. */
function match(rows: unknown[], others: unknown[]): Pairs {
  const isSameRow = rows.length === 1 && others.length === 1 && isSame(rows[0], others[0]);
  return isSameRow ? Int32Array.of(0) : matchItems(others, rows);
}

/** Where as many rows are left over on both sides, they are taken to have changed in place. */
function withRestInOrder(pairs: Pairs, others: unknown[]): Pairs {
  if (pairs.length !== others.length) return pairs;
  const taken = new Set(pairs);
  const free = [...others.keys()].filter((at) => !taken.has(at)).reverse();
  return pairs.map((at) => (at === NOT_FOUND ? free.pop()! : at));
}

export function pairRows(
  lists: Lists,
): Record<'overToUnder' | 'overToAlone' | 'aloneToMain', Pairs> {
  const key = idKeyOf(lists);
  const isFixed = lists.every(({ length }) => length === lists[0].length);
  const marksOf = (rows: unknown[]): unknown[] => {
    if (key !== undefined) return rows.map((row) => (row as Fields)[key]);
    return isFixed ? [...rows.keys()] : rows;
  };
  const [under, over, alone, main] = lists.map(marksOf) as typeof lists;
  const byEarlierChanges = match(over, alone);
  return {
    overToUnder: withRestInOrder(match(over, under), under),
    overToAlone: key === undefined ? withRestInOrder(byEarlierChanges, alone) : byEarlierChanges,
    aloneToMain: withRestInOrder(match(alone, main), main),
  };
}
