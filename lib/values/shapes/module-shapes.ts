import type {
  ErrorDeclaration,
  Field,
  PartialType,
  StructureDeclaration,
  TypeNode,
} from '../../schema/ast.js';
import {
  boundsOf,
  defaultOf,
  fieldsOf,
  type Bounds,
  type Member,
  type Module,
  type ResourceRule,
} from '../../schema/model.js';
import { partialFields, partialName } from '../../schema/partials.js';
import { resourceOf } from '../../schema/resources/uses.js';
import { RULE, type BoundedShape, type FieldShape, type Shape, type Signature } from './shape.js';
import { unionShape } from './union-shape.js';

/** A page that reads a store says which version it holds. */
const STORE_READ: FieldShape[] = [{ key: 'version', shape: 'number' }];
/** After a key, it also gives its own number for that key, and whether it wants the updates. */
const KEY_READ: FieldShape[] = [
  ...STORE_READ,
  { key: 'subscription', shape: { kind: 'bounded', base: 'number', integer: true, min: 1 } },
  { key: 'follows', shape: 'boolean' },
];

/** JSON has no infinity, so a bound that holds nothing back is left out. */
function boundedShape({ base, min, max, integer, prefix, suffix, patterns }: Bounds): BoundedShape {
  return {
    kind: 'bounded',
    base: base as BoundedShape['base'],
    ...(Number.isFinite(min) && { min }),
    ...(Number.isFinite(max) && { max }),
    ...(integer && { integer }),
    ...(prefix && { prefix }),
    ...(suffix && { suffix }),
    ...(patterns.length > 0 && { patterns: patterns.map(({ source }) => source) }),
  };
}

const resourceShape = (rule: ResourceRule): Shape =>
  rule.type === 'file'
    ? { kind: 'file', [RULE]: rule }
    : { kind: 'bounded', base: 'string', [RULE]: rule };

/** Turns a module's types into shapes, each when it is first needed. */
export class ModuleShapes {
  readonly #declared = new Map<string, Shape | undefined>();
  /** These go by name like declarations, since a structure can hold a partial of itself. */
  readonly #partials = new Map<string, PartialType>();

  constructor(readonly module: Module) {}

  readonly declared = (name: string): Shape | undefined => {
    if (!this.#declared.has(name)) this.#declared.set(name, this.#ofDeclaration(name));
    return this.#declared.get(name);
  };

  signatureOf({ kind, parameters, result }: Member): Signature {
    const own = this.#ofFields(parameters);
    return {
      parameters: kind === 'store' ? own.concat(own.length > 0 ? KEY_READ : STORE_READ) : own,
      result: result && this.of(result),
    };
  }

  readonly of = (type: TypeNode): Shape => {
    const rule = resourceOf(type, this.module);
    if (rule) return resourceShape(rule);
    switch (type.kind) {
      case 'named':
        return type.name.text;
      case 'literal':
        return { kind: 'choice', values: [type.literal.value] };
      case 'nullable':
      case 'array':
        return { kind: type.kind, inner: this.of(type.inner) };
      case 'restricted': {
        const bounds = boundedShape(boundsOf(this.module, type));
        if (type.inner.kind !== 'array') return bounds;
        return { kind: 'array', inner: this.of(type.inner.inner), bounds };
      }
      case 'tuple':
        return { kind: 'tuple', items: type.items.map(this.of) };
      case 'record': {
        const key = this.of(type.key);
        return { kind: 'record', inner: this.of(type.inner), ...(key !== 'string' && { key }) };
      }
      case 'object':
        return { kind: 'structure', fields: this.#ofFields(type.fields) };
      case 'partial': {
        const name = partialName(type);
        if (name) this.#partials.set(name, type);
        return name ?? this.#ofPartial(type);
      }
      case 'union':
        return unionShape(type, this.module, this.of);
    }
  };

  ofStructure(declaration: StructureDeclaration | ErrorDeclaration): Shape {
    return { kind: 'structure', fields: this.#ofFields(fieldsOf(this.module, declaration)) };
  }

  #ofPartial(type: PartialType): Shape {
    return { kind: 'structure', fields: this.#ofFields(partialFields(type, this.module)!) };
  }

  #ofFields(fields: Field[]): FieldShape[] {
    return fields.map((field) => {
      const inner = this.of(field.type);
      const fallback = defaultOf(this.module, field);
      return {
        key: field.name.text,
        shape: fallback ? { kind: 'default', inner, value: fallback.value } : inner,
        ...(field.optional && { optional: true }),
      };
    });
  }

  #ofDeclaration(name: string): Shape | undefined {
    const partial = this.#partials.get(name);
    if (partial) return this.#ofPartial(partial);
    const declaration = this.module.declarations.get(name);
    switch (declaration?.kind) {
      case 'structure':
        return this.ofStructure(declaration);
      case 'union':
        return this.of(declaration.type);
      case 'enum':
        return { kind: 'choice', values: declaration.options.map(({ value }) => value) };
      case 'subtype':
        return boundedShape(this.module.subtypes.get(name)!);
      case 'zod_reference':
        return { kind: 'reference', name };
      default:
        return undefined;
    }
  }
}
