// Where a reference decides between the branches of a union, only main can choose. It then tries
// branches and fills in defaults, which can be far more work than the value is to send. So the page
// rehearses the choice and pads its message for each step, and main takes no step that is unpaid.
import { Budget, NO_LIMITS } from '../budget.js';
import { mismatch, type Fault } from '../faults.js';
import { Steps } from '../steps.js';
import { Reader, wholeBody, type Codec, type Guard, type Writer } from './codec.js';
import { readOpaque, writeOpaque } from './leaves.js';

/** As much as the smallest leaf. Main asks for half, so the rehearsal need not be exact. */
const PADDING_PER_STEP = 2;

const asItIs = (value: unknown): unknown => value;

/** The most steps that main can need, whatever the references say. */
function rehearse(union: Codec, value: unknown, { limits, paddingLeft }: Budget): number {
  const steps = new Steps(paddingLeft / PADDING_PER_STEP);
  try {
    union.write(value, {
      leaves: [],
      budget: new Budget({ ...NO_LIMITS, maxValues: limits.maxValues }),
      capture: asItIs,
      references: 'assumed',
      trial: { changes: 0, work: 0 },
      steps,
    });
  } catch {
    // Main may settle on a branch before it comes to the one that is too large or too deep.
  }
  return steps.taken;
}

/** `declared` are the fields of every structure inside the union. */
export function leaveToMain(
  union: Codec,
  value: unknown,
  writer: Writer,
  declared: string[],
): Fault | undefined {
  const { leaves, budget } = writer;
  const fault = writeOpaque(value, writer, { asTree: true, declared });
  if (fault) return fault;
  const steps = rehearse(union, leaves.at(-1), budget);
  const padding = ' '.repeat(Math.min(steps * PADDING_PER_STEP, budget.paddingLeft));
  budget.chargePadding(padding.length);
  leaves.push(padding);
  return undefined;
}

export function chooseInMain(union: Codec, reader: Reader, guard: Guard): unknown {
  const value = readOpaque(reader, true);
  const padding = reader.next();
  if (typeof padding !== 'string') throw mismatch('padding', padding);
  reader.budget.chargePadding(padding.length);
  const writer: Writer = {
    leaves: [],
    budget: guard.choiceBudget,
    capture: asItIs,
    references: 'run',
    steps: new Steps(padding.length),
  };
  const fault = union.write(value, writer);
  if (fault) throw fault;
  const chosen = new Reader(wholeBody(writer.leaves), new Budget(NO_LIMITS));
  chosen.judge = reader.judge;
  return union.read(chosen);
}
