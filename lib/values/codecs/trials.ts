// How a sender tries the branches of a union on one value, in time that is linear in the value.
import { isObject } from '../../wire/objects.js';
import type { Attempt, Codec, Trial, Writer } from './codec.js';
import type { Fault } from '../faults.js';

/** Anything smaller is cheaper to write again than to keep. */
const WORTH_KEEPING = 16;
/** The most steps that a part takes again, whether it was kept or not. */
const MAX_REPEATED_STEPS = 64;

/** Leaves that stay together until the outermost union has chosen, rather than move at each level. */
class Bundle {
  constructor(readonly leaves: unknown[]) {}
}

/** A leaf that is made anew for each place it ends up in, since one attempt may serve several. */
export class LateLeaf {
  constructor(readonly make: () => unknown) {}
}

type Mark = Omit<Attempt, 'fault' | 'leaves'> & { length: number; work: number };

function markOf({ leaves, budget, steps }: Writer, { changes, work }: Trial): Mark {
  const { bytes, values, depth } = budget;
  return { length: leaves.length, bytes, values, depth, changes, work, steps: steps?.taken ?? 0 };
}

const stepsSince = (mark: Mark, { steps }: Writer): number => (steps?.taken ?? 0) - mark.steps;

/** Undoes all that was written since the mark, and gives it. */
function takeBack(writer: Writer, trial: Trial, mark: Mark, fault: Fault | undefined): Attempt {
  const { budget } = writer;
  const attempt: Attempt = {
    fault,
    leaves: writer.leaves.splice(mark.length),
    changes: trial.changes - mark.changes,
    bytes: budget.bytes - mark.bytes,
    values: budget.values - mark.values,
    depth: mark.depth,
    steps: stepsSince(mark, writer),
  };
  trial.changes = mark.changes;
  trial.work += attempt.leaves.length + 1;
  budget.bytes = mark.bytes;
  budget.values = mark.values;
  budget.depth = mark.depth;
  return attempt;
}

export function attempt(codec: Codec, value: unknown, writer: Writer, trial: Trial): Attempt {
  const mark = markOf(writer, trial);
  writer.steps?.take();
  return takeBack(writer, trial, mark, codec.write(value, writer));
}

function unbundle(leaves: unknown[], into: unknown[]): void {
  for (const leaf of leaves) {
    if (leaf instanceof Bundle) unbundle(leaf.leaves, into);
    else into.push(leaf instanceof LateLeaf ? leaf.make() : leaf);
  }
}

export function commit(chosen: Attempt, writer: Writer): Fault | undefined {
  const { trial, leaves } = writer;
  writer.budget.charge(chosen.bytes, chosen.values);
  if (!trial) unbundle(chosen.leaves, leaves);
  else if (chosen.leaves.length > WORTH_KEEPING) leaves.push(new Bundle(chosen.leaves));
  else leaves.push(...chosen.leaves);
  if (trial) trial.changes += chosen.changes;
  return chosen.fault;
}

/** Writes each object once for each named type. Otherwise nested unions would take exponential time. */
export function writeOnce(codec: Codec, value: unknown, writer: Writer): Fault | undefined {
  const { trial, budget } = writer;
  if (!trial || !isObject(value)) return codec.write(value, writer);
  const known = trial.known?.get(codec)?.get(value);
  if (known?.depth === budget.depth) {
    // What a rehearsal keeps, main may write again, if a reference cuts it short there.
    writer.steps?.take(Math.min(known.steps, MAX_REPEATED_STEPS));
    return commit(known, writer);
  }
  const mark = markOf(writer, trial);
  const fault = codec.write(value, writer);
  const work = trial.work - mark.work + budget.values - mark.values;
  if (work <= WORTH_KEEPING && stepsSince(mark, writer) <= MAX_REPEATED_STEPS) return fault;
  const result = takeBack(writer, trial, mark, fault);
  trial.known ??= new Map();
  trial.known.set(codec, (trial.known.get(codec) ?? new Map()).set(value, result));
  return commit(result, writer);
}
