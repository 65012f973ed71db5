// Validates an edited state at a cost that follows the edit. A part that was valid under the same
// type before is not looked at again, and so does not pass through its reference a second time.
import { isObject, isPlainArray, isPlainObject, put, type Fields } from '../wire/objects.js';
import { Budget, NO_LIMITS } from './budget.js';
import { Capture } from './capture.js';
import { Reader, wholeBody, type Writer } from './codec.js';
import type { Codecs } from './codecs.js';
import type { Draft, Drafts } from './draft.js';
import { Fault, HOLE, thrownWithin } from './faults.js';
import type { PartShapes } from './part-shapes.js';
import { isSame, type Tangled } from './same.js';
import type { FieldShape, Shape } from './shape.js';
import { readField } from './structures.js';

/** Stands for the old value of a part that had none. */
const NEW = Symbol('new');
/** After this many searches of a list, a Map of it is cheaper. */
const MAX_SEARCHES = 8;

/** Gives what finds a value's index in a list, which is made only if it is needed. */
function finderIn(list: () => unknown[]): (value: unknown) => number {
  let searches = 0;
  let items: unknown[] | undefined;
  let indexes: Map<unknown, number> | undefined;
  return (value) => {
    items ??= list();
    if (++searches <= MAX_SEARCHES) return items.indexOf(value);
    return (indexes ??= new Map(items.map((item, at) => [item, at]))).get(value) ?? -1;
  };
}

/** The fields of an object of type `shape` that `fields` declare with the same type. */
function fieldsInCommon(value: Fields, shape: Shape, fields: FieldShape[]): Fields {
  const own = typeof shape === 'object' && shape.kind === 'structure' ? shape.fields : [];
  const common = own.filter(
    (old) =>
      Object.hasOwn(value, old.key) &&
      fields.some((each) => each.key === old.key && each.shape === old.shape),
  );
  return Object.fromEntries(common.map(({ key }) => [key, value[key]]));
}

/** Each method gives main's own copy of `after`, or throws the first `Fault`. */
export class Reviser {
  constructor(
    private readonly codecs: Codecs,
    private readonly shapes: PartShapes,
    private readonly writer: Writer,
    private readonly drafts: Drafts,
    private readonly tangled: Tangled,
  ) {}

  part(key: unknown, shape: Shape, inPlace: unknown, after: unknown): unknown {
    const draft = this.drafts.behind(after);
    const hasMoved = draft && draft.original !== inPlace && this.#keepsItsType(draft, shape);
    const before = hasMoved ? draft.original : inPlace;
    const isItsDraft = draft !== undefined && draft.original === before;
    const current = isItsDraft ? draft.current : after;
    if (Object.is(before, current)) return before;
    const { budget } = this.writer;
    const { depth } = budget;
    try {
      return (
        this.#byParts(shape, before, current, isItsDraft) ??
        (isSame(before, current, this.tangled) ? before : this.#whole(shape, after))
      );
    } catch (error) {
      if (!(error instanceof Fault) || !this.#isUnion(shape)) throw thrownWithin(key, error);
      // A branch that drops some of the value may still take it.
      budget.depth = depth;
      try {
        return this.#whole(shape, after);
      } catch {
        throw error.within(key);
      }
    }
  }

  #isUnion(named: Shape): boolean {
    const shape = this.shapes.resolve(named);
    return typeof shape === 'object' && shape.kind === 'union';
  }

  #keepsItsType(draft: Draft, shape: Shape): boolean {
    const { shapes, writer } = this;
    const { original } = draft;
    const old = shapes.ofOriginal(draft);
    const narrowed = shapes.narrow(shape, original);
    if (old === undefined || shapes.narrow(old, original) !== narrowed) return false;
    // It may have been put inside itself, which only a check of the whole can follow.
    if (narrowed === 'unknown' && draft.current !== original) return false;
    // This throws if it is now too deep.
    if (writer.budget.depth > draft.depth) new Capture(writer.budget).of(original);
    return true;
  }

  #whole(shape: Shape, after: unknown): unknown {
    const codec = this.codecs.of(shape);
    const fault = codec.write(after, this.writer);
    const leaves = this.writer.leaves.splice(0);
    if (fault) throw fault;
    return codec.read(new Reader(wholeBody(leaves), new Budget(NO_LIMITS)));
  }

  /** Undefined where the value has to be checked as a whole. */
  #byParts(named: Shape, before: unknown, after: unknown, isItsDraft: boolean): object | undefined {
    const isList = Array.isArray(after);
    if ((!isList && !isPlainObject(after)) || this.tangled.has(before as object)) return undefined;
    const shape = this.shapes.narrow(named, after);
    if (typeof shape === 'string') {
      // A new value may hold cycles and shared parts.
      if (shape !== 'unknown' || !isItsDraft) return undefined;
      if (!isList) return this.#entries(shape, before as Fields, after);
      return isPlainArray(after) ? this.#items(shape, before as unknown[], after) : undefined;
    }
    const isContainer = shape.kind === (isList ? 'array' : 'record');
    // A check of the whole words what is wrong with its length or its keys.
    if (isContainer && this.codecs.of(shape).faultIn?.(after as never)) return undefined;
    const oldShape = isObject(before) ? this.shapes.narrow(named, before) : 'null';
    const old = oldShape === shape ? before : undefined;
    if (isList)
      return shape.kind === 'array'
        ? this.#items(shape.inner, (old ?? []) as unknown[], after)
        : undefined;
    if (shape.kind === 'record')
      return this.#entries(shape.inner, (old ?? {}) as Fields, after, shape.key !== undefined);
    if (shape.kind !== 'structure') return undefined;
    const kept = old ?? fieldsInCommon(before as Fields, oldShape, shape.fields);
    return this.#fields(shape.fields, kept as Fields, after);
  }

  #items(shape: Shape, before: unknown[], after: unknown[]): unknown[] {
    const { drafts } = this;
    const oldIndexOf = finderIn(() => before);
    const newIndexOf = finderIn(() => after.map((item) => drafts.behind(item)?.original ?? item));
    const output = after.slice();
    this.writer.budget.enter();
    for (let at = 0, from = 0; at < output.length; at++, from++) {
      const item = output[at];
      if (item === undefined && !(at in output)) throw new Fault('an item', HOLE).within(at);
      if (from < before.length && Object.is(item, before[from])) continue;
      const draft = drafts.behind(item);
      const found = draft ? -1 : oldIndexOf(item);
      if (found >= 0) {
        from = found;
        continue;
      }
      // A new row builds on the old one only if it has replaced it, as `{ ...row, done }` does.
      const hasPredecessor = from < before.length && (draft || newIndexOf(before[from]) < 0);
      output[at] = this.part(at, shape, hasPredecessor ? before[from] : NEW, item);
    }
    this.writer.budget.leave();
    return output;
  }

  #entries(shape: Shape, before: Fields, after: Fields, mayBeAbsent = false): Fields {
    const output: Fields = {};
    this.writer.budget.enter();
    for (const key of Object.keys(after)) {
      if (mayBeAbsent && after[key] === undefined) continue;
      const old = Object.hasOwn(before, key) ? before[key] : NEW;
      put(output, key, Object.is(old, after[key]) ? old : this.part(key, shape, old, after[key]));
    }
    this.writer.budget.leave();
    return output;
  }

  #fields(fields: FieldShape[], before: Fields, after: Fields): Fields {
    const output: Fields = {};
    this.writer.budget.enter();
    for (const { key, shape, optional } of fields) {
      const given = readField(after, key);
      if (optional && given === undefined) continue;
      const value = this.part(key, shape, Object.hasOwn(before, key) ? before[key] : NEW, given);
      if (value !== undefined || Object.hasOwn(after, key)) put(output, key, value);
    }
    this.writer.budget.leave();
    return output;
  }
}
