import * as v from 'valibot';
import type { Field, TypeNode } from '../schema/ast.js';
import { referenceSetting, type Module } from '../schema/model.js';
import type { BuiltInType } from '../schema/vocabulary.js';
import { array, record, structure, type FieldSchema } from './containers.js';
import { BUILT_IN_SCHEMAS, enumeration, literal, subtype } from './leaves.js';
import { reference } from './references.js';
import type { Schema } from './schema-kit.js';
import { named, union, type Branch } from './unions.js';

const NULL_BRANCH: Branch = {
  schema: BUILT_IN_SCHEMAS.null,
  label: 'null',
  takes: 'leaf',
  tags: new Map(),
};

/** Turns a module's types into valibot schemas, each when it is first needed. */
export class TypeSchemas {
  private readonly byName = new Map<string, Schema>();

  constructor(
    private readonly module: Module,
    private readonly references: Record<string, unknown>,
  ) {}

  of(type: TypeNode): Schema {
    switch (type.kind) {
      case 'named':
        return this.ofName(type.name.text);
      case 'literal':
        return literal(type.literal.value);
      case 'nullable':
        return v.nullish(this.of(type.inner), null);
      case 'array':
        return array(this.of(type.inner));
      case 'record':
        return record(this.of(type.inner));
      case 'object':
        return structure(this.ofFields(type.fields));
      case 'union':
        return union(this.branchesOf(type, new Set()));
    }
  }

  ofFields(fields: Field[]): FieldSchema[] {
    return fields.map(({ name, optional, type }) => ({
      key: name.text,
      optional,
      schema: this.of(type),
    }));
  }

  private ofName(name: string): Schema {
    if (!this.byName.has(name)) this.byName.set(name, this.build(name));
    return this.byName.get(name)!;
  }

  private build(name: string): Schema {
    const declaration = this.module.declarations.get(name);
    switch (declaration?.kind) {
      case 'structure':
      case 'union':
        return named(() => this.of(declaration.type));
      case 'enum':
        return enumeration(declaration.options.map(({ value }) => value));
      case 'subtype':
        return subtype(this.module.subtypes.get(name)!);
      case 'zod_reference':
        return reference(name, this.references[referenceSetting(declaration, 'schema')]);
      default:
        return BUILT_IN_SCHEMAS[name as BuiltInType];
    }
  }

  /** Unions inside a union are merged into it, so that one tag can pick among them all. */
  private branchesOf(type: TypeNode, merged: Set<string>): Branch[] {
    if (type.kind === 'union')
      return type.branches.flatMap((branch) => this.branchesOf(branch, merged));
    if (type.kind === 'nullable') return [...this.branchesOf(type.inner, merged), NULL_BRANCH];
    const name = type.kind === 'named' ? type.name.text : undefined;
    if (name !== undefined && merged.size === merged.add(name).size) return [];
    const declaration = this.module.declarations.get(name ?? '');
    if (declaration?.kind === 'union') return this.branchesOf(declaration.type, merged);
    const shape = declaration?.kind === 'structure' ? declaration.type : type;
    let takes: Branch['takes'] = 'leaf';
    if (shape.kind === 'object' || shape.kind === 'record') takes = 'fields';
    else if (shape.kind === 'array') takes = 'array';
    else if (name === 'unknown' || declaration?.kind === 'zod_reference') takes = 'anything';
    const label =
      name ??
      (type.kind === 'literal' ? type.literal.text : takes === 'array' ? 'array' : 'object');
    return [{ schema: this.of(type), label, takes, tags: this.tagsOf(shape) }];
  }

  private tagsOf(shape: TypeNode): Branch['tags'] {
    const tags: Branch['tags'] = new Map();
    for (const { name, optional, type } of shape.kind === 'object' ? shape.fields : []) {
      const values = optional ? undefined : this.fixedValuesOf(type);
      if (values) tags.set(name.text, values);
    }
    return tags;
  }

  private fixedValuesOf(type: TypeNode): unknown[] | undefined {
    if (type.kind === 'literal') return [type.literal.value];
    if (type.kind === 'union') {
      const values = type.branches.map((branch) => this.fixedValuesOf(branch));
      return values.includes(undefined) ? undefined : values.flat();
    }
    const declaration =
      type.kind === 'named' ? this.module.declarations.get(type.name.text) : undefined;
    return declaration?.kind === 'enum' ? declaration.options.map(({ value }) => value) : undefined;
  }
}
