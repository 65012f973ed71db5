// Validates an edited state at a cost that follows the edit. Where a value came from decides, and
// never what it equals: one of the old state that is still under its old type is not looked at
// again, and so does not pass through its reference a second time.
import { isObject, isPlainArray, put, type Fields } from '../../wire/objects.js';
import { Budget, NO_LIMITS } from '../budget.js';
import { Capture } from '../capture.js';
import type { CodecCatalogue } from '../codecs/catalogue.js';
import { Reader, wholeBody, type Writer } from '../codecs/codec.js';
import { readField } from '../codecs/structures.js';
import { Fault, HOLE, isFieldHolder, thrownWithin } from '../faults.js';
import type { Shape, UnionShape } from '../shapes/shape.js';
import { BranchChooser } from './choose-branch.js';
import type { Draft, Drafts, Key } from './draft.js';
import { isUnion, type PartShapes } from './part-shapes.js';

/** An array or an object whose parts are being checked. */
interface Holder {
  /** As the app sees it. */
  value: Fields;
  /** The same, without a proxy that would make a draft of each part. */
  contents: Fields;
  /** Absent if the app made it. */
  draft: Draft | undefined;
  /** Whether its type is as it was, and it is no deeper. */
  isAsBefore: boolean;
}

/** Whether a part was neither written nor reached, in a holder that asks nothing new of it. */
function isUntouched({ draft, contents, isAsBefore }: Holder, key: Key): boolean {
  const source = isAsBefore ? draft!.sourceOf(key) : undefined;
  return source !== undefined && Object.is(contents[key], (draft!.original as Fields)[source]);
}

const isReference = (shape: Shape | undefined): boolean =>
  typeof shape === 'object' && shape.kind === 'reference';

/** A primitive does not show which branch of a union it took. */
const mayBeReference = (shape: Shape | undefined): boolean =>
  isUnion(shape) ? shape.fieldsForMain !== undefined : isReference(shape);

/** Each method gives main's own copy of `after`, or throws the first `Fault`. */
export class Reviser {
  readonly #chooser: BranchChooser;

  constructor(
    private readonly codecs: CodecCatalogue,
    private readonly shapes: PartShapes,
    private readonly writer: Writer,
    private readonly drafts: Drafts,
  ) {
    this.#chooser = new BranchChooser(shapes, writer.budget);
  }

  /** `slot` is the old type of the place, unless the app wrote to that place. */
  revise(named: Shape, after: unknown, slot?: Shape): unknown {
    const { shapes } = this;
    const draft = this.drafts.behind(after);
    const old = draft ? shapes.ofPlace(draft) : slot;
    const isIntact = old !== undefined && !draft?.isChanged;
    if (isIntact && shapes.areSame(old, named)) return this.#kept(after, draft);
    if (after === null || after === undefined || (!isObject(after) && !isIntact))
      return this.#whole(named, after);
    const shape = shapes.resolve(named);
    if (old !== undefined) {
      const own = draft ? shapes.ofOriginal(draft) : shapes.resolve(old);
      const isOwnType = shapes.areSame(own, shape);
      if (isIntact && (isOwnType || shapes.isWithin(shapes.resolve(old), shape)))
        return this.#kept(after, draft);
      const crossesReference = isReference(shape) || (isIntact && mayBeReference(own));
      if (crossesReference && !isOwnType && !isUnion(shape)) this.#chooser.noteCrossing();
    }
    const revised = isUnion(shape)
      ? this.#inBestBranch(shape, after, slot)
      : this.#byParts(shape, after, draft?.contents && draft, slot !== undefined);
    return (revised ?? { value: this.#whole(named, after) }).value;
  }

  #inBestBranch(union: UnionShape, after: unknown, slot?: Shape): { value: unknown } | undefined {
    const trials = this.#chooser.choose(union, after);
    let step = trials.next();
    while (!step.done) {
      let output: unknown;
      try {
        output = this.revise(step.value, after, slot);
      } catch (fault) {
        step = trials.throw(fault);
        continue;
      }
      step = trials.next(output);
    }
    return step.value;
  }

  #kept(after: unknown, draft: Draft | undefined): unknown {
    if (!draft) return after;
    const { budget } = this.writer;
    // This throws if it is now too deep.
    if (budget.depth > draft.depth) new Capture(budget).of(draft.original);
    return draft.original;
  }

  #whole(shape: Shape, after: unknown): unknown {
    const codec = this.codecs.of(shape);
    const fault = codec.write(after, this.writer);
    const leaves = this.writer.leaves.splice(0);
    if (fault) throw fault;
    return codec.read(new Reader(wholeBody(leaves), new Budget(NO_LIMITS)));
  }

  /** Undefined where the value has to be checked as a whole. */
  #byParts(
    shape: Shape,
    after: unknown,
    draft: Draft | undefined,
    isInPlace: boolean,
  ): { value: unknown } | undefined {
    const contents = draft?.contents ?? (after as Fields);
    const isList = Array.isArray(contents);
    if (!isList && !isFieldHolder(contents)) return undefined;
    const isOwnType = !!draft && this.shapes.areSame(this.shapes.ofOriginal(draft), shape);
    const isAsBefore = isOwnType && this.writer.budget.depth <= draft.depth;
    const holder = { value: after as Fields, contents, draft, isAsBefore };
    if (typeof shape === 'string') {
      // What was written may hold cycles and shared parts, which only a copy of the whole can follow.
      if (shape !== 'unknown' || !isOwnType || !isInPlace) return undefined;
      if (!isList) return { value: this.#entries(holder, shape) };
      return isPlainArray(contents) ? { value: this.#items(holder, () => shape) } : undefined;
    }
    if (shape.kind === 'structure')
      return isList ? undefined : { value: this.#fields(holder, shape) };
    if (isList ? shape.kind !== 'array' && shape.kind !== 'tuple' : shape.kind !== 'record')
      return undefined;
    const fault = this.codecs.of(shape).faultIn?.(contents as never);
    if (fault) throw fault;
    if (shape.kind === 'tuple') {
      // An item that has moved along has another type.
      holder.isAsBefore = false;
      return { value: this.#items(holder, (at) => shape.items[at]!) };
    }
    if (shape.kind === 'array') return { value: this.#items(holder, () => shape.inner) };
    if (shape.kind !== 'record') return undefined;
    return { value: this.#entries(holder, shape.inner, shape.key !== undefined) };
  }

  #part({ value, draft }: Holder, key: Key, shape: Shape): unknown {
    const source = draft?.sourceOf(key);
    const isOld = source !== undefined && Object.hasOwn(draft!.original, source);
    const slot = isOld ? this.shapes.ofPart(draft!, source) : undefined;
    try {
      return this.revise(shape, readField(value, key as string), slot);
    } catch (error) {
      throw thrownWithin(key, error);
    }
  }

  #items(holder: Holder, shapeAt: (at: number) => Shape): unknown[] {
    const items = holder.contents as unknown as unknown[];
    const output = Array.from(items);
    this.writer.budget.enter();
    for (const at of holder.isAsBefore ? holder.draft!.touchedIndexes() : items.keys()) {
      if (!(at in items)) throw new Fault('an item', HOLE).within(at);
      if (!isUntouched(holder, at)) output[at] = this.#part(holder, at, shapeAt(at));
    }
    this.writer.budget.leave();
    return output;
  }

  #entries(holder: Holder, shape: Shape, mayBeAbsent = false): Fields {
    const { contents } = holder;
    const output: Fields = {};
    this.writer.budget.enter();
    for (const key of Object.keys(contents)) {
      if (isUntouched(holder, key)) put(output, key, contents[key]);
      else if (!mayBeAbsent || contents[key] !== undefined)
        put(output, key, this.#part(holder, key, shape));
    }
    this.writer.budget.leave();
    return output;
  }

  #fields(holder: Holder, shape: Extract<Shape, { kind: 'structure' }>): Fields {
    const { contents } = holder;
    const output: Fields = {};
    this.#chooser.noteDropped(shape, contents);
    this.writer.budget.enter();
    for (const { key, shape: inner, optional } of shape.fields) {
      let value = readField(contents, key);
      if (!isUntouched(holder, key)) {
        if (optional && value === undefined) continue;
        value = this.#part(holder, key, inner);
      }
      if (value !== undefined || Object.hasOwn(contents, key)) put(output, key, value);
    }
    this.writer.budget.leave();
    return output;
  }
}
