export type Contender = 'hand' | 'peer' | 'eipc';

export interface Row {
  id: number;
  title: string;
  done: boolean;
  score: number;
  tags: string[];
  owner: { id: number; name: string };
}

export interface Load {
  label: string;
  size: number;
  /** Speed relative to hand-written IPC. */
  floor: number;
  goal?: number;
  /** Few rounds for loads that take seconds by hand, many for ratios near 1. */
  rounds: number;
  isBeyondPeer?: true;
}

const loads = {
  serial: { label: '500 small calls, one at a time', size: 500, floor: 0.95, goal: 1, rounds: 200 },
  parallel: { label: '2,000 small calls at once', size: 2000, floor: 8, goal: 20, rounds: 60 },
  rowsIn: { label: '1,000 nested rows to main', size: 1000, floor: 2, goal: 3, rounds: 61 },
  rowsOut: { label: '1,000 nested rows to the page', size: 1000, floor: 2, goal: 3, rounds: 61 },
  events: { label: '5,000 events in one turn', size: 5000, floor: 8, goal: 20, rounds: 60 },
  store: {
    label: '1 row of 10,000 changed, 3 windows',
    size: 10_000,
    floor: 4,
    goal: 10,
    rounds: 15,
  },
  stream: {
    label: '100,000 streamed items',
    size: 100_000,
    floor: 5,
    rounds: 5,
    isBeyondPeer: true,
  },
  bytesIn: {
    label: '8 MB of bytes to main',
    size: 8e6,
    floor: 0.95,
    goal: 1,
    rounds: 200,
    isBeyondPeer: true,
  },
  bytesOut: {
    label: '8 MB of bytes to the page',
    size: 8e6,
    floor: 0.95,
    goal: 1,
    rounds: 200,
    isBeyondPeer: true,
  },
} satisfies Record<string, Load>;

export type LoadName = keyof typeof loads;
export const LOADS: Record<LoadName, Load> = loads;

export interface LoadResult {
  name: LoadName;
  /** Milliseconds, one for each round. */
  times: Record<Contender, number[]>;
  /** eipc alone, at the load's size and at ten times that. */
  growth: { ms: number[]; allocatedBytes: number[] };
}

export interface Results {
  electron: string;
  loads: LoadResult[];
  /** Main's heap after each 250,000 calls and events. */
  heapBytes: number[];
}

export const median = (values: number[]): number => quantile(values, 0.5);

export function quantile(values: number[], fraction: number): number {
  return values.toSorted((a, b) => a - b)[Math.round((values.length - 1) * fraction)]!;
}

function cached<Value>(make: (size: number) => Value): (size: number) => Value {
  const made = new Map<number, Value>();
  return (size) => made.get(size) ?? made.set(size, make(size)).get(size)!;
}

export const bytesOf = cached((size) => new Uint8Array(size).fill(7));

export const rowsOf = cached((size): Row[] =>
  Array.from({ length: size }, (_, id) => ({
    id,
    title: `Row number ${id}`,
    done: id % 2 === 0,
    score: id * 1.5,
    tags: ['alpha', 'beta', `tag ${id % 10}`],
    owner: { id: id % 50, name: `Owner ${id % 50}` },
  })),
);
