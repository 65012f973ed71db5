// A page says which branch of a union its value takes. If two branches can give the same value, and
// only one of them checks it, an implementation cannot tell whether it was checked.
import type { Field, TypeNode } from '../ast.js';
import { declaredType, fieldsOf, type Module } from '../model.js';
import { partialFields } from '../partials.js';
import { alternativesOf } from '../rules/shapes.js';
import { DEFAULT_SCHEMES } from './urls.js';
import { resourceOf } from './uses.js';

interface Part {
  isOptional: boolean;
  outlines(): Outline[];
}

interface Container {
  kind: 'array' | 'object';
  parts: Map<string, Part>;
  /** Every other item or value. */
  rest?: Part;
  keys?: Part;
}

/** What the receiver can see of one branch. */
export type Outline =
  | Container
  | { kind: 'checked'; rule: string }
  | { kind: 'fixed'; values: unknown[] }
  | { kind: 'text' | 'anything' | 'other' };

type Pair = [other: Outline, checked: Outline];

const TEXT: Outline = { kind: 'text' };
const OTHER: Outline = { kind: 'other' };
const ANYTHING: Outline = { kind: 'anything' };

const always = (outline: Outline): Part => ({ isOptional: false, outlines: () => [outline] });

function fixedValuesOf({ outlines }: Part): unknown[] | undefined {
  const all = outlines();
  return all.every((each) => each.kind === 'fixed')
    ? all.flatMap(({ values }) => values)
    : undefined;
}

/** Whether a field, or an item of a tuple, has values in one that it never has in the other. */
export function isToldApart(one: Outline, other: Outline): boolean {
  if (!('parts' in one && 'parts' in other)) return false;
  if (one.kind === 'array' && !one.rest && !other.rest && one.parts.size !== other.parts.size)
    return true;
  return [...one.parts].some(([key, part]) => {
    const rival = other.parts.get(key);
    if (!rival || part.isOptional || rival.isOptional) return false;
    const rivals = fixedValuesOf(rival);
    return rivals && fixedValuesOf(part)?.every((value) => !rivals.includes(value));
  });
}

/** The parts of `other` that can stand where `checked` has one. */
function facingParts(other: Outline, checked: Container): [Part, Part][] {
  const { parts, rest, keys } = checked;
  if (other.kind === 'anything')
    return [...parts.values(), rest, keys].flatMap((part) => (part ? [[always(other), part]] : []));
  if (other.kind !== checked.kind || isToldApart(other, checked)) return [];
  const facing: (Part | undefined)[][] = [
    ...[...parts].map(([key, part]) => [other.parts.get(key) ?? other.rest, part]),
    ...[...other.parts.values(), other.rest].map((part) => [part, rest]),
    [other.keys, keys],
  ];
  return facing.filter((pair): pair is [Part, Part] => !pair.includes(undefined));
}

export class LookAlikes {
  readonly #outlines = new Map<object, Outline>();

  constructor(private readonly module: Module) {}

  /** One for each branch. Null has none. */
  outlinesOf(type: TypeNode): Outline[] {
    return alternativesOf(type, this.module).flatMap((each) => {
      const declaration = each.kind === 'named' && declaredType(this.module, each.name.text);
      const source = declaration || each;
      if (source.kind === 'union' || source.kind === 'nullable') return [];
      if (!this.#outlines.has(source)) this.#outlines.set(source, this.#outline(each));
      return this.#outlines.get(source)!;
    });
  }

  /** Whether a value of the first can hold something unchecked where the second has a resource. */
  canPose(...first: Pair): boolean {
    const pairs = [first];
    const seen = new Map<Outline, Set<Outline>>();
    // The loop also takes what is added while it runs.
    for (const [other, checked] of pairs) {
      const met = seen.get(other) ?? new Set();
      if (other === checked || met.has(checked)) continue;
      seen.set(other, met.add(checked));
      if (checked.kind === 'checked') {
        if (other.kind === 'text' || other.kind === 'anything') return true;
        if (other.kind === 'checked' && other.rule !== checked.rule) return true;
      }
      if (!('parts' in checked)) continue;
      for (const [one, another] of facingParts(other, checked))
        for (const left of one.outlines())
          for (const right of another.outlines()) pairs.push([left, right]);
    }
    return false;
  }

  #part(type: TypeNode, isOptional = false): Part {
    return { isOptional, outlines: () => this.outlinesOf(type) };
  }

  #object(fields: Field[]): Outline {
    const parts = fields.map(({ name, type, optional }) => [name.text, this.#part(type, optional)]);
    return { kind: 'object', parts: new Map(parts as [string, Part][]) };
  }

  #outline(type: TypeNode): Outline {
    const rule = resourceOf(type, this.module);
    if (rule) {
      const { schemes = DEFAULT_SCHEMES, hosts, extensions, within } = rule;
      const lists = [schemes, hosts, extensions].map((list) => list && [...list].sort());
      const checked: Outline = {
        kind: 'checked',
        rule: JSON.stringify([rule.type, within, lists]),
      };
      if (rule.type !== 'file') return checked;
      const parts = Object.entries({
        name: always(TEXT),
        type: always(TEXT),
        path: always(checked),
      });
      return { kind: 'object', parts: new Map(parts) };
    }
    switch (type.kind) {
      case 'literal':
        return { kind: 'fixed', values: [type.literal.value] };
      case 'restricted':
        return this.#outline(type.inner);
      case 'object':
        return this.#object(type.fields);
      case 'partial':
        return this.#object(partialFields(type, this.module) ?? []);
      case 'array':
        return { kind: 'array', parts: new Map(), rest: this.#part(type.inner) };
      case 'tuple':
        return {
          kind: 'array',
          parts: new Map(type.items.map((item, at) => [`${at}`, this.#part(item)])),
        };
      case 'record':
        return {
          kind: 'object',
          parts: new Map(),
          rest: this.#part(type.inner),
          keys: this.#part(type.key),
        };
      default:
        return type.kind === 'named' ? this.#named(type.name.text) : OTHER;
    }
  }

  #named(name: string): Outline {
    const declaration = declaredType(this.module, name);
    if (declaration?.kind === 'structure') return this.#object(fieldsOf(this.module, declaration));
    if (declaration?.kind === 'enum')
      return { kind: 'fixed', values: declaration.options.map(({ value }) => value) };
    if (name === 'unknown' || declaration?.kind === 'zod_reference') return ANYTHING;
    return name === 'string' || this.module.subtypes.get(name)?.base === 'string' ? TEXT : OTHER;
  }
}
