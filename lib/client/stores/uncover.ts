// Shows main's value wherever a change that main has taken wrote, over earlier changes that are
// still pending. Where it writes is found by running it, both with those changes and without.
import { NOT_FOUND } from '../../values/state/match-items.js';
import { isSame } from '../../values/state/same.js';
import { isPlainObject, type Fields } from '../../wire/objects.js';
import { pairRows } from './pair-rows.js';

/** One place of the state, four ways. */
type Views<Part = unknown> = [
  /** With the earlier changes. */
  under: Part,
  /** With those, and then the taken change. */
  over: Part,
  /** With the taken change alone. */
  alone: Part,
  main: Part,
];

const ABSENT = Symbol();

const partAt = (holder: object, key: string | number): unknown =>
  Object.hasOwn(holder, key) ? (holder as Fields)[key] : ABSENT;

function uncoverRows(views: Views<unknown[]>): unknown[] {
  const [under, over, alone, main] = views;
  const { overToUnder, overToAlone, aloneToMain } = pairRows(views);
  const rows = over.map((row, at) => {
    const inAlone = overToAlone[at]!;
    const inMain = aloneToMain[inAlone] ?? NOT_FOUND;
    const before = partAt(under, overToUnder[at]!);
    return { inMain, value: uncover([before, row, partAt(alone, inAlone), partAt(main, inMain)]) };
  });
  const keptOfMain = aloneToMain.filter((at) => at !== NOT_FOUND);
  // The change wrote the order, and main has another.
  if (keptOfMain.some((at, index) => at < keptOfMain[index - 1]!)) {
    const sorted = rows.filter((row) => row.inMain !== NOT_FOUND);
    sorted.sort((a, b) => b.inMain - a.inMain);
    rows.forEach((row, at) => (rows[at] = row.inMain === NOT_FOUND ? row : sorted.pop()!));
  }
  // Rows that the change removes, and that main has all the same.
  const kept = new Set(keptOfMain);
  main.forEach((value, inMain) => {
    if (kept.has(inMain)) return;
    const previous = rows.findLastIndex((row) => row.inMain !== NOT_FOUND && row.inMain < inMain);
    rows.splice(previous + 1, 0, { inMain, value });
  });
  return rows.map(({ value }) => value).filter((value) => value !== ABSENT);
}

function uncoverFields(views: Views<Fields>): Fields {
  const [under, , , main] = views;
  const entries = Object.keys({ ...under, ...main }).map((key) => [
    key,
    uncover(views.map((view) => partAt(view, key)) as Views),
  ]);
  return Object.fromEntries(entries.filter(([, part]) => part !== ABSENT));
}

export function uncover(views: Views): unknown {
  const [under, over, alone, main] = views;
  const mainHoldsIt = isSame(alone, main);
  if (mainHoldsIt && isSame(under, over)) return under;
  // Nothing of the earlier changes is left here.
  if (isSame(over, alone) || (under === ABSENT && over !== ABSENT)) return main;
  if (views.every(isPlainObject)) return uncoverFields(views as Views<Fields>);
  if (views.every(Array.isArray)) return uncoverRows(views as Views<unknown[]>);
  // It builds on an earlier change. One that alters main's state again, as a count does, is in
  // `under` already.
  return mainHoldsIt ? over : under;
}
