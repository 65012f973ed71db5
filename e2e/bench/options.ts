import { parseArgs } from 'node:util';
import { CONTENDERS, type Contender } from './app/contenders.js';
import { LOADS } from './app/loads.js';

const PARTS = [
  ...Object.keys(LOADS),
  'heap',
  'start-up',
  'page-load',
  'new-window',
  'utility',
  'resources',
  'keys',
  'size',
];
const QUICK_EFFORT = 0.1;

export interface Options {
  parts: string[];
  /** Beside the hand-written baseline, which always runs. */
  contenders: Contender[];
  /** The share of the rounds to run. */
  effort: number;
}

/** No choice means all. An unknown one ends the process. */
function choose(named: string[], all: string[]): string[] {
  const unknown = named.find((name) => !all.includes(name));
  if (unknown !== undefined) {
    console.error(`There is no "${unknown}". Choose from: ${all.join(', ')}`);
    process.exit(2);
  }
  return all.filter((name) => named.length === 0 || named.includes(name));
}

export function readOptions(): Options {
  const { values, positionals } = parseArgs({
    allowPositionals: true,
    options: { only: { type: 'string' }, quick: { type: 'boolean' } },
  });
  const contenders = choose(values.only?.split(',') ?? [], Object.keys(CONTENDERS)) as Contender[];
  return {
    parts: choose(positionals, PARTS),
    contenders: contenders.filter((each) => each !== 'hand'),
    effort: values.quick ? QUICK_EFFORT : 1,
  };
}
