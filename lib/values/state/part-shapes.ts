// Tells the type that each part of the old state was checked against.
import { Budget, NO_LIMITS } from '../budget.js';
import type { CodecCatalogue } from '../codecs/catalogue.js';
import type { Writer } from '../codecs/codec.js';
import { branchesTaken, candidatesFor } from '../codecs/unions.js';
import type { Shape, UnionShape } from '../shapes/shape.js';
import type { Draft, Key } from './draft.js';
import { isSame } from './same.js';

export const isUnion = (shape: Shape | undefined): shape is UnionShape =>
  typeof shape === 'object' && shape.kind === 'union';

/** For a value that has been through its references, and is not to be copied. */
export const ownCopyWriter = (): Writer => ({
  leaves: [],
  budget: new Budget(NO_LIMITS),
  references: 'alreadyRun',
  capture: (value) => value,
});

export class PartShapes {
  readonly #ofOriginals = new Map<Draft, Shape | undefined>();
  readonly #compared = new Map<Shape, Map<Shape, boolean>>();

  constructor(
    private readonly codecs: CodecCatalogue,
    private readonly root: Shape,
  ) {}

  /** Sees through names, defaults and null, for a part that is known to hold a value. */
  resolve(shape: Shape): Shape {
    if (typeof shape === 'object')
      return shape.kind === 'nullable' || shape.kind === 'default'
        ? this.resolve(shape.inner)
        : shape;
    const declared = this.codecs.declared(shape);
    return declared ? this.resolve(declared) : shape;
  }

  /** A type that is written out in two places is one type. */
  areSame(a: Shape | undefined, b: Shape): boolean {
    if (typeof a !== 'object' || typeof b !== 'object' || a === b) return a === b;
    const known = this.#compared.get(a) ?? new Map<Shape, boolean>();
    if (!known.has(b)) this.#compared.set(a, known.set(b, isSame(a, b)));
    return known.get(b)!;
  }

  /** Whether `b` is the same type, or a union that has each branch of `a`, in whichever order. */
  isWithin(a: Shape, b: Shape): boolean {
    if (this.areSame(a, b)) return true;
    if (!isUnion(a) || !isUnion(b)) return false;
    return a.branches.every((own) =>
      b.branches.some(({ shape }) => this.areSame(own.shape, shape)),
    );
  }

  /** The declared type of the place where a draft's original stood. */
  ofPlace({ parent, key }: Draft): Shape | undefined {
    return parent ? this.ofPart(parent, key) : this.root;
  }

  /** The declared type of a part of a draft's original. The inside of a reference has none. */
  ofPart(holder: Draft, key: Key): Shape | undefined {
    const shape = this.ofOriginal(holder);
    if (typeof shape !== 'object') return shape;
    if (shape.kind === 'structure') return shape.fields.find((each) => each.key === key)?.shape;
    if (shape.kind === 'tuple') return shape.items[key as number];
    return shape.kind === 'array' || shape.kind === 'record' ? shape.inner : undefined;
  }

  /** The resolved type of a draft's original: in a union, the branch that it took. */
  ofOriginal(draft: Draft): Shape | undefined {
    if (!this.#ofOriginals.has(draft)) {
      const named = this.ofPlace(draft);
      const shape = named && this.resolve(named);
      const own = isUnion(shape) ? this.resolve(this.#branchOf(shape, draft.original)) : shape;
      this.#ofOriginals.set(draft, own);
    }
    return this.#ofOriginals.get(draft);
  }

  #branchOf(union: UnionShape, value: object): Shape {
    const taken = union.fieldsForMain && branchesTaken.get(value);
    if (taken) return taken;
    const fitting = candidatesFor(value, union.branches, union.tagKey).filter((branch) => {
      const shape = this.resolve(branch.shape);
      if (typeof shape === 'string' || shape.kind !== 'structure') return true;
      return Object.keys(value).every((held) => shape.fields.some(({ key }) => key === held));
    });
    if (fitting.length === 1) return fitting[0]!.shape;
    const writer = ownCopyWriter();
    this.codecs.of(union).write(value, writer);
    return union.branches[writer.leaves[0] as number]!.shape;
  }
}
