// What the loads carry. Main and the page both make it, so each can check what the other sent.
export interface Row {
  id: number;
  title: string;
  done: boolean;
  score: number;
  tags: string[];
  owner: { id: number; name: string };
  icon?: Uint8Array;
}

const LOG_STEP = 9;

function cached<Value>(make: (key: number) => Value): (key: number) => Value {
  const made = new Map<number, Value>();
  return (key) => made.get(key) ?? made.set(key, make(key)).get(key)!;
}

const rowOf = cached((id): Row => ({
  id,
  title: `Row number ${id}`,
  done: id % 2 === 0,
  score: id * 1.5,
  tags: ['alpha', 'beta', `tag ${id % 10}`],
  owner: { id: id % 50, name: `Owner ${id % 50}` },
}));

const rowsFrom = (first: number, length: number): Row[] =>
  Array.from({ length }, (_, index) => rowOf(first + index));

export const bytesOf = cached((size) => new Uint8Array(size).fill(7));
export const textOf = cached((size) => ''.padEnd(size, 'A line of plain text.\n'));
export const rowsOf = cached((size) => rowsFrom(0, size));
export const rowsWithBytesOf = cached((size) =>
  rowsOf(size).map((row) =>
    row.id % 100 === 0 ? { ...row, icon: new Uint8Array(64).fill(7) } : row,
  ),
);

const tableAt = (size: number, step: number): Row[] =>
  rowsOf(size).with(size / 2, { ...rowOf(size / 2), score: -1 - step });

/** Each store load's state after so many steps. Unchanged rows keep their identity, as in an app. */
export const STATES = {
  store: tableAt,
  edit: tableAt,
  log: (size: number, step: number): Row[] => rowsFrom(step * LOG_STEP, size),
};
export type StoreLoad = keyof typeof STATES;

/** Differs from one step to the next, so a page can say cheaply which state it has. */
export const markOf = (rows: Row[]): string => `${rows.length} ${rows[rows.length / 2]?.score}`;
