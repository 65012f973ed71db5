// Validates an edited state at a cost that follows the edit. A part that is still the very value
// that stood there was valid before, and is not looked at again.
import { isPlainArray, isPlainObject, put, type Fields } from '../wire/objects.js';
import { Budget, NO_LIMITS } from './budget.js';
import { Reader, wholeBody, type Writer } from './codec.js';
import type { Codecs } from './codecs.js';
import type { Drafts } from './draft.js';
import { Fault, HOLE, thrownWithin } from './faults.js';
import { isSame, type Tangled } from './same.js';
import type { FieldShape, Shape, UnionShape } from './shape.js';
import { readField } from './structures.js';
import { candidatesFor } from './unions.js';

/** Stands for the old value of a part that had none. */
const NEW = Symbol('new');
/** After this many searches of a list, a Set of it is cheaper. */
const MAX_SEARCHES = 8;

function memberTest(items: unknown[]): (value: unknown) => boolean {
  let searches = 0;
  let set: Set<unknown> | undefined;
  return (value) =>
    ++searches <= MAX_SEARCHES ? items.includes(value) : (set ??= new Set(items)).has(value);
}

/** Each method gives main's own copy of `after`, or throws the first `Fault`. */
export class Reviser {
  constructor(
    private readonly codecs: Codecs,
    private readonly writer: Writer,
    private readonly drafts: Drafts,
    private readonly tangled: Tangled,
  ) {}

  part(key: unknown, shape: Shape, before: unknown, after: unknown): unknown {
    try {
      return this.#value(shape, before, this.drafts.open(after));
    } catch (error) {
      throw thrownWithin(key, error);
    }
  }

  #value(shape: Shape, before: unknown, after: unknown): unknown {
    if (Object.is(before, after)) return before;
    this.writer.budget.enter();
    const revised = this.#byParts(shape, before, after);
    this.writer.budget.leave();
    if (revised) return revised;
    // A part that was only read must not pass through its reference a second time.
    if (isSame(before, after, this.tangled)) return before;
    const codec = this.codecs.of(shape);
    const fault = codec.write(after, this.writer);
    if (fault) throw fault;
    return codec.read(new Reader(wholeBody(this.writer.leaves.splice(0)), new Budget(NO_LIMITS)));
  }

  /** Undefined where the value has to be checked as a whole. */
  #byParts(named: Shape, before: unknown, after: unknown): object | undefined {
    const areLists = Array.isArray(before) && Array.isArray(after);
    const areObjects = isPlainObject(before) && isPlainObject(after);
    if ((!areLists && !areObjects) || this.tangled.has(before)) return undefined;
    const shape = this.#resolve(named);
    if (typeof shape === 'string') {
      if (shape !== 'unknown') return undefined;
      if (areObjects) return this.#entries(shape, before, after);
      return isPlainArray(after) ? this.#items(shape, before as unknown[], after) : undefined;
    }
    if (shape.kind === 'nullable') return this.#byParts(shape.inner, before, after);
    if (shape.kind === 'array' && areLists) return this.#items(shape.inner, before, after);
    if (shape.kind === 'record' && areObjects) return this.#entries(shape.inner, before, after);
    if (shape.kind === 'structure' && areObjects) return this.#fields(shape.fields, before, after);
    const branch = shape.kind === 'union' && this.#soleBranch(shape, before);
    return branch && branch === this.#soleBranch(shape, after)
      ? this.#byParts(branch, before, after)
      : undefined;
  }

  #resolve(shape: Shape): Shape {
    return typeof shape === 'string' ? (this.codecs.declared(shape) ?? shape) : shape;
  }

  /** The one branch that the value's kind, tag and keys leave, if there is just one. */
  #soleBranch({ branches, tagKey }: UnionShape, value: object): Shape | undefined {
    const candidates = candidatesFor(value, branches, tagKey).map(({ shape }) => shape);
    const fitting = candidates.filter((candidate) => {
      const shape = this.#resolve(candidate);
      if (candidates.length === 1 || typeof shape === 'string' || shape.kind !== 'structure')
        return true;
      return Object.keys(value).every((held) => shape.fields.some(({ key }) => key === held));
    });
    return fitting.length === 1 ? fitting[0] : undefined;
  }

  #items(shape: Shape, before: unknown[], after: unknown[]): unknown[] {
    const wasHere = memberTest(before);
    const output = after.slice();
    for (let at = 0; at < output.length; at++) {
      const item = output[at];
      if (item === undefined && !(at in output)) throw new Fault('an item', HOLE).within(at);
      const inPlace = at < before.length ? before[at] : NEW;
      if (Object.is(item, inPlace)) continue;
      const original = this.drafts.originalOf(item) ?? item;
      const old = original !== inPlace && wasHere(original) ? original : inPlace;
      output[at] = this.part(at, shape, old, item);
    }
    return output;
  }

  #entries(shape: Shape, before: Fields, after: Fields): Fields {
    const output: Fields = {};
    for (const key of Object.keys(after)) {
      const old = Object.hasOwn(before, key) ? before[key] : NEW;
      put(output, key, Object.is(old, after[key]) ? old : this.part(key, shape, old, after[key]));
    }
    return output;
  }

  #fields(fields: FieldShape[], before: Fields, after: Fields): Fields {
    const output: Fields = {};
    for (const { key, shape, optional } of fields) {
      const given = readField(after, key);
      if (optional && given === undefined) continue;
      const value = this.part(key, shape, Object.hasOwn(before, key) ? before[key] : NEW, given);
      if (value !== undefined || Object.hasOwn(after, key)) put(output, key, value);
    }
    return output;
  }
}
