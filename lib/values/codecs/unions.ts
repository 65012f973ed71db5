// The sender chooses the branch and says which, so the receiver never has to try any.
import { isObject } from '../../wire/objects.js';
import type { Attempt, Codec, Reader, Writer } from './codec.js';
import { CLONEABLE, isFieldHolder, mismatch, type Fault } from '../faults.js';
import { describeChoices } from './leaves.js';
import { chooseInMain, leaveToMain } from './main-choice.js';
import type { BranchShape, Shape, UnionShape } from '../shapes/shape.js';
import { readField } from './structures.js';
import { attempt, commit } from './trials.js';

// In place of a branch's number.
const WRONG_TAG = -1;
const LEFT_TO_MAIN = -2;

/** Ruling a branch out by its kind or tag is much less work than trying it. */
const BRANCHES_PER_STEP = 16;

/** A reference's output does not show which branch made it, and an edit has to know. */
export const branchesTaken = new WeakMap<object, Shape>();

function kindTaken(value: unknown): BranchShape['takes'] {
  if (isFieldHolder(value)) return 'fields';
  return Array.isArray(value) ? 'array' : 'leaf';
}

/** The branches that a value's kind and tag leave. */
export function candidatesFor<Branch extends BranchShape>(
  value: unknown,
  branches: Branch[],
  tagKey: string | undefined,
): Branch[] {
  const kind = kindTaken(value);
  const isTagged = kind === 'fields' && tagKey !== undefined;
  const tag = isTagged ? readField(value as never, tagKey) : undefined;
  return branches.filter(
    ({ takes, tags }) => (takes === kind || takes === 'anything') && (tags?.includes(tag) ?? true),
  );
}

/** A branch that took the value's kind, and failed further in. */
export const isNearMiss = ({ path, got, expected }: Fault): boolean =>
  path !== undefined || got === undefined || expected === CLONEABLE;

export function union(shape: UnionShape, codecOf: (shape: Shape) => Codec): Codec {
  const { expected, tagKey, fieldsForMain } = shape;
  const branches = shape.branches.map((branch, index) => ({
    ...branch,
    index,
    codec: codecOf(branch.shape),
  }));
  const expectedTag = describeChoices(branches.flatMap(({ tags }) => tags ?? []));
  const wrongTag = (tag: unknown): Fault => mismatch(expectedTag, tag).within(tagKey);
  const self: Codec = { write, read };

  /** Takes the branch that changes the value least, so that an earlier, smaller one drops no data. */
  function tryEach(candidates: typeof branches, value: unknown, writer: Writer): Fault | undefined {
    const outer = writer.trial;
    const trial = outer ?? { changes: 0, work: 0 };
    writer.trial = trial;
    const nearMisses: { index: number; tried: Attempt }[] = [];
    let best: (typeof nearMisses)[number] | undefined;
    for (const { index, codec } of candidates) {
      const tried = attempt(codec, value, writer, trial);
      if (tried.fault && isNearMiss(tried.fault)) nearMisses.push({ index, tried });
      if (tried.fault || (best && best.tried.changes <= tried.changes)) continue;
      best = { index, tried };
      // A branch that is only assumed to fit may not, and then main goes on.
      if (tried.changes === 0 && writer.references !== 'assumed') break;
    }
    writer.trial = outer;
    const chosen = best ?? (nearMisses.length === 1 ? nearMisses[0] : undefined);
    if (!chosen) return mismatch(expected, value);
    writer.leaves.push(chosen.index);
    return commit(chosen.tried, writer);
  }

  function write(value: unknown, writer: Writer): Fault | undefined {
    writer.steps?.take(Math.floor(branches.length / BRANCHES_PER_STEP));
    const candidates = candidatesFor(value, branches, tagKey);
    const [first] = candidates;
    if (!first && tagKey !== undefined && isFieldHolder(value)) {
      writer.leaves.push(WRONG_TAG);
      return wrongTag(readField(value, tagKey));
    }
    if (first && candidates.length === 1 && kindTaken(value) !== 'leaf') {
      writer.leaves.push(first.index);
      return first.codec.write(value, writer);
    }
    if (first && fieldsForMain && writer.references === 'leftToMain') {
      writer.leaves.push(LEFT_TO_MAIN);
      return leaveToMain(self, value, writer, fieldsForMain);
    }
    return tryEach(candidates, value, writer);
  }

  function read(reader: Reader): unknown {
    const index = reader.next();
    if (index === WRONG_TAG) throw wrongTag(reader.next());
    if (index === LEFT_TO_MAIN && fieldsForMain && reader.guard)
      return chooseInMain(self, reader, reader.guard);
    const branch = typeof index === 'number' ? branches[index] : undefined;
    if (!branch) throw mismatch(expected, index);
    const value = branch.codec.read(reader);
    if (fieldsForMain && !reader.guard && isObject(value)) branchesTaken.set(value, branch.shape);
    return value;
  }

  return self;
}
