// Chooses a union's branch in an edit. The union's own codec cannot, since it would take the parts
// that the edit left alone for input.
import { isObject, type Fields } from '../../wire/objects.js';
import type { Budget } from '../budget.js';
import { countDropped } from '../codecs/structures.js';
import { branchesTaken, candidatesFor, isNearMiss } from '../codecs/unions.js';
import { Fault, mismatch } from '../faults.js';
import type { Shape, UnionShape } from '../shapes/shape.js';
import type { PartShapes } from './part-shapes.js';

/** It only settles a tie: no number of these adds up to a dropped field. */
const CROSSING_COST = 2 ** -24;

/**
 * Yields each branch to try, and is given what came of it or thrown its fault. A callback would
 * leave too little of the stack for a state that is as deep as it may be.
 */
type Trials<Result> = Generator<Shape, Result, unknown>;

interface Choice {
  value: unknown;
  cost: number;
}

export class BranchChooser {
  /** What the branch that is being tried has cost so far. Undefined outside of any. */
  #cost: number | undefined;
  /** Without these, nested unions would take exponential time. */
  readonly #known = new Map<Shape, Map<unknown, { depth: number; outcome: Choice | Fault }>>();

  constructor(
    private readonly shapes: PartShapes,
    private readonly budget: Budget,
  ) {}

  /** A value of the old state goes into a reference that it did not come from, or out of one. */
  noteCrossing(): void {
    if (this.#cost !== undefined) this.#cost += CROSSING_COST;
  }

  noteDropped(shape: Shape, value: unknown): void {
    if (this.#cost !== undefined) this.#cost += this.#dropped(shape, value);
  }

  /** Undefined if the value's kind and tag leave no branch, which the union's codec words. */
  *choose(union: UnionShape, value: unknown): Trials<{ value: unknown } | undefined> {
    const candidates = candidatesFor(value, union.branches, union.tagKey).map(({ shape }) => shape);
    const [first] = candidates;
    if (first === undefined) return undefined;
    if (candidates.length === 1 && isObject(value))
      return { value: this.#taken(union, first, yield first) };
    const { depth } = this.budget;
    const isNested = this.#cost !== undefined && isObject(value);
    const known = isNested ? this.#known.get(union)?.get(value) : undefined;
    const outcome =
      known?.depth === depth ? known.outcome : yield* this.#tryEach(union, candidates, value);
    if (isNested)
      this.#known.set(union, (this.#known.get(union) ?? new Map()).set(value, { depth, outcome }));
    if (outcome instanceof Fault) throw outcome;
    if (this.#cost !== undefined) this.#cost += outcome.cost;
    return outcome;
  }

  /** Starts with the branches that know the value's keys, so that the rest mostly need no try. */
  *#tryEach(union: UnionShape, shapes: Shape[], value: unknown): Trials<Choice | Fault> {
    const { depth } = this.budget;
    const outer = this.#cost;
    const candidates = shapes
      .map((shape, index) => ({ shape, index, least: this.#dropped(shape, value) }))
      .sort((a, b) => a.least - b.least);
    const nearMisses: { fault: Fault; least: number }[] = [];
    let best: (Choice & { shape: Shape; index: number }) | undefined;
    const beats = (cost: number, index: number): boolean =>
      !best || cost < best.cost || (cost === best.cost && index < best.index);
    for (const { shape, index, least } of candidates) {
      if (!beats(least, index)) continue;
      this.#cost = 0;
      try {
        const output = yield shape;
        if (beats(this.#cost, index)) best = { value: output, cost: this.#cost, shape, index };
      } catch (fault) {
        if (!(fault instanceof Fault)) throw fault;
        this.budget.depth = depth;
        if (isNearMiss(fault)) nearMisses.push({ fault, least });
      }
    }
    this.#cost = outer;
    if (best) return { value: this.#taken(union, best.shape, best.value), cost: best.cost };
    const [nearest, next] = nearMisses;
    return nearest && nearest.least !== next?.least
      ? nearest.fault
      : mismatch(union.expected, value);
  }

  #taken(union: UnionShape, branch: Shape, output: unknown): unknown {
    if (union.fieldsForMain && isObject(output)) branchesTaken.set(output, branch);
    return output;
  }

  #dropped(named: Shape, value: unknown): number {
    const shape = this.shapes.resolve(named);
    if (typeof shape === 'string' || shape.kind !== 'structure') return 0;
    return countDropped(value as Fields, new Set(shape.fields.map(({ key }) => key)));
  }
}
