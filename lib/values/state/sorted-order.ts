type Compare = (a: unknown, b: unknown) => number;

const byText: Compare = (a, b) => (`${a}` < `${b}` ? -1 : +(`${a}` > `${b}`));

/** The indexes of the items, holes aside, in the order that `items.sort(compare)` would give them. */
export function sortedOrder(items: unknown[], compare: unknown = byText): number[] {
  if (typeof compare !== 'function') throw new TypeError('sort takes a function, or nothing.');
  const entries = items.flatMap((item, at) => ({ item, at }));
  return entries
    .filter(({ item }) => item !== undefined)
    .sort((a, b) => (compare as Compare)(a.item, b.item))
    .concat(entries.filter(({ item }) => item === undefined))
    .map(({ at }) => at);
}
