// How often, and in what order, the trials run.
import { CONTENDERS, LIBRARIES, type Contender } from './contenders.js';
import { allocatedBy, liveHeapBytes } from './heap.js';
import { LOADS, type LoadName } from './loads.js';
import type { Growth, LoadResult, Plan, Timing } from './plan.js';
import { median } from './statistics.js';
import type { Trials } from './trials.js';

const WARM_UP_ROUNDS = 10;
const WARM_UP_MS = 300;
const GROWTH_ROUNDS = 3;
/** A library that has used this much of a load's time, and run enough rounds, sits out the rest. */
const ALLOWANCE_MS = 2000;
const FEWEST_ROUNDS = 3;

/** Any fixed order could fall into step with the garbage collector. */
const shuffled = (contenders: Contender[]): Contender[] =>
  contenders
    .map((contender) => ({ contender, place: Math.random() }))
    .sort((a, b) => a.place - b.place)
    .map(({ contender }) => contender);

async function warmUp(trials: Trials, name: LoadName, contender: Contender): Promise<void> {
  const end = performance.now() + WARM_UP_MS;
  for (let round = 0; round < WARM_UP_ROUNDS && performance.now() < end; round++)
    await trials.time(name, contender, LOADS[name].size);
}

async function race(trials: Trials, name: LoadName, plan: Plan): Promise<LoadResult['timings']> {
  const { size, rounds, needs } = LOADS[name];
  const able = plan.contenders.filter((each) => CONTENDERS[each].features.includes(needs));
  for (const contender of able) await warmUp(trials, name, contender);

  const timings: LoadResult['timings'] = {};
  const spentMs = new Map<Contender, number>();
  for (let round = 0; round < rounds * plan.effort; round++) {
    for (const contender of shuffled(able)) {
      const spent = spentMs.get(contender) ?? 0;
      if (LIBRARIES.includes(contender) && round >= FEWEST_ROUNDS && spent > ALLOWANCE_MS) continue;
      const start = performance.now();
      (timings[contender] ??= []).push(await trials.time(name, contender, size));
      spentMs.set(contender, spent + performance.now() - start);
    }
  }
  return timings;
}

async function growthAt(trials: Trials, name: LoadName, size: number, plan: Plan): Promise<Growth> {
  const timings: Timing[] = [];
  for (let round = 0; round < GROWTH_ROUNDS * plan.effort; round++)
    timings.push(await trials.time(name, 'eipc', size));
  const trial = await trials.prepare(name, 'eipc', size);
  const allocatedBytes = await allocatedBy(trial.run);
  if (!(await trial.check())) throw new Error(`eipc delivered wrong data for ${name}`);
  return {
    ms: median(timings.map(({ ms }) => ms)),
    mainMs: median(timings.flatMap(({ mainMs }) => mainMs ?? [])),
    allocatedBytes,
  };
}

export async function measure(trials: Trials, name: LoadName, plan: Plan): Promise<LoadResult> {
  const { size, isPaused } = LOADS[name];
  const timings = await race(trials, name, plan);
  const growth: Growth[] = [];
  if (timings.eipc && !isPaused)
    for (const scale of [1, 10]) growth.push(await growthAt(trials, name, size * scale, plan));
  return { name, timings, growth };
}

export async function watchHeap(trials: Trials): Promise<number[]> {
  const samples: number[] = [];
  for (let quarter = 0; quarter <= 4; quarter++) {
    for (let round = 0; round < (quarter === 0 ? 1 : 25); round++) {
      await trials.time('parallel', 'eipc', 10_000);
      await trials.time('events', 'eipc', 10_000);
    }
    samples.push(liveHeapBytes());
  }
  return samples;
}
