import type { Feature } from './contenders.js';

export interface Load {
  label: string;
  needs: Feature;
  size: number;
  /** Speed relative to hand-written IPC. Every load is also held against its rivals. */
  floor?: number;
  goal?: number;
  /** Few rounds for loads that take seconds by hand, many for ratios near 1. */
  rounds: number;
  /** Its size is a number of pauses, and its time a mean over them, so it has no growth. */
  isPaused?: true;
  /** For a store: how long one change may keep main busy. */
  maxMainMs?: number;
}

const paused = {
  needs: 'calls',
  size: 10,
  rounds: 100,
  isPaused: true,
} as const;
const burst = { needs: 'calls', floor: 10, goal: 20, rounds: 40 } as const;
const rows = { needs: 'calls', size: 1000, rounds: 60 } as const;
const text = { needs: 'calls', size: 1e6, rounds: 80 } as const;
const bytes = { needs: 'bytes', size: 8e6, rounds: 20 } as const;
const store = { needs: 'stores', size: 10_000, rounds: 11 } as const;

const loads = {
  // First, before V8 has compiled anyone's code, as in an app that makes few calls.
  loneFresh: { ...paused, label: 'a lone call after a pause, fresh app' },
  serial: {
    label: '200 calls in an await loop',
    needs: 'calls',
    size: 200,
    rounds: 80,
  },
  parallel: { ...burst, label: '2,000 calls at once', size: 2000 },
  lone: { ...paused, label: 'a lone call after a pause' },
  ten: { ...paused, label: '10 calls at once after a pause' },
  events: { ...burst, label: '5,000 events in one turn', size: 5000 },
  rowsOut: { ...rows, label: '1,000 rows to the page' },
  rowsWithBytes: { ...rows, label: 'the same rows, ten with bytes', needs: 'bytes' },
  rowsIn: { ...rows, label: '1,000 rows to main' },
  textOut: { ...text, label: '1 MB of text to the page' },
  textIn: { ...text, label: '1 MB of text to main' },
  bytesOut: { ...bytes, label: '8 MB of bytes to the page' },
  bytesIn: { ...bytes, label: '8 MB of bytes to main' },
  stream: {
    label: '100,000 streamed items',
    needs: 'streams',
    size: 100_000,
    floor: 5,
    goal: 10,
    rounds: 5,
  },
  store: { ...store, label: '1 row of 10,000 updated', floor: 7, goal: 10 },
  edit: { ...store, label: '1 field in 10,000 rows edited', floor: 40, goal: 100, maxMainMs: 1 },
  log: { ...store, label: 'a log of 5,000 rows moved on by 9', size: 5000 },
} satisfies Record<string, Load>;

export type LoadName = keyof typeof loads;
export const LOADS: Record<LoadName, Load> = loads;
