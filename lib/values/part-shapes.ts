// Tells the type of a part of a state from the schema and the value's outside alone.
import type { Codecs } from './codecs.js';
import type { Draft } from './draft.js';
import type { Shape, UnionShape } from './shape.js';
import { candidatesFor } from './unions.js';

export class PartShapes {
  readonly #ofOriginals = new Map<Draft, Shape | undefined>();

  constructor(
    private readonly codecs: Codecs,
    private readonly root: Shape,
  ) {}

  /** Sees through names, defaults and null, for a part that is known to hold an object. */
  resolve(shape: Shape): Shape {
    if (typeof shape === 'object')
      return shape.kind === 'nullable' || shape.kind === 'default'
        ? this.resolve(shape.inner)
        : shape;
    const declared = this.codecs.declared(shape);
    return declared ? this.resolve(declared) : shape;
  }

  /** Sees through a union too, where the object's kind, tag and keys leave just one branch. */
  narrow(named: Shape, value: object): Shape {
    const shape = this.resolve(named);
    const isUnion = typeof shape === 'object' && shape.kind === 'union';
    return (isUnion && this.#soleBranch(shape, value)) || shape;
  }

  /** The type that a draft's original was checked against, if that can be told. */
  ofOriginal({ parent, key }: Draft): Shape | undefined {
    if (!parent) return this.root;
    if (!this.#ofOriginals.has(parent)) {
      const named = this.ofOriginal(parent);
      this.#ofOriginals.set(parent, named && this.narrow(named, parent.original));
    }
    const holder = this.#ofOriginals.get(parent);
    if (typeof holder !== 'object') return holder;
    if (holder.kind === 'structure') return holder.fields.find((each) => each.key === key)?.shape;
    return holder.kind === 'array' || holder.kind === 'record' ? holder.inner : undefined;
  }

  #soleBranch({ branches, tagKey }: UnionShape, value: object): Shape | undefined {
    const candidates = candidatesFor(value, branches, tagKey).map(({ shape }) =>
      this.resolve(shape),
    );
    const fitting = candidates.filter((shape) => {
      if (candidates.length === 1 || typeof shape === 'string' || shape.kind !== 'structure')
        return true;
      return Object.keys(value).every((held) => shape.fields.some(({ key }) => key === held));
    });
    return fitting.length === 1 ? fitting[0] : undefined;
  }
}
