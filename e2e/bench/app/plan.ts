// What the runner asks of the app that times the loads, and what it gets back.
import type { Contender } from './contenders.js';
import type { LoadName } from './loads.js';

export interface Plan {
  contenders: Contender[];
  loads: LoadName[];
  /** The share of each load's rounds to run. */
  effort: number;
  watchesHeap: boolean;
}

export interface Timing {
  ms: number;
  /** For a store: how long the update itself kept main busy. */
  mainMs?: number;
}

export interface Growth extends Timing {
  allocatedBytes: number;
}

export interface LoadResult {
  name: LoadName;
  /** One for each round, from the first. A slow library has fewer than the others. */
  timings: Partial<Record<Contender, Timing[]>>;
  /** eipc alone, at the load's size and at ten times that. */
  growth: Growth[];
}

export interface Results {
  electron: string;
  loads: LoadResult[];
  /** Main's heap after each 250,000 calls and events. */
  heapBytes: number[];
}
