// Works out once, in main, what both ends need to tell the branches of a union apart.
import type { TypeNode } from '../../schema/ast.js';
import { fieldsOf, type Module } from '../../schema/model.js';
import { partialName } from '../../schema/partials.js';
import { reachedTypes } from '../../schema/reach.js';
import { resourceOf } from '../../schema/resources/uses.js';
import { walkDeclaration, walkType } from '../../schema/walk.js';
import { quote } from '../../wire/quote.js';
import type { BranchShape, Shape, UnionShape } from './shape.js';

interface Branch {
  /** Undefined for the null of a nullable type. */
  type: TypeNode | undefined;
  label: string;
  takes: BranchShape['takes'];
  /** For a structure, its required fields that have a fixed set of values. */
  fixed: Map<string, unknown[]>;
}

const NULL_BRANCH: Branch = { type: undefined, label: 'null', takes: 'leaf', fixed: new Map() };

function fixedValuesOf(type: TypeNode, module: Module): unknown[] | undefined {
  if (type.kind === 'literal') return [type.literal.value];
  if (type.kind === 'union') {
    const values = type.branches.map((branch) => fixedValuesOf(branch, module));
    return values.includes(undefined) ? undefined : values.flat();
  }
  const declaration = type.kind === 'named' ? module.declarations.get(type.name.text) : undefined;
  return declaration?.kind === 'enum' ? declaration.options.map(({ value }) => value) : undefined;
}

function fixedFieldsOf(type: TypeNode, module: Module): Branch['fixed'] {
  const fixed: Branch['fixed'] = new Map();
  for (const field of type.kind === 'object' ? type.fields : []) {
    const values = field.optional || field.default ? undefined : fixedValuesOf(field.type, module);
    if (values) fixed.set(field.name.text, values);
  }
  return fixed;
}

function labelOf(type: TypeNode, takes: Branch['takes']): string {
  if (type.kind === 'named') return type.name.text;
  if (type.kind === 'literal') return type.literal.text;
  if (type.kind === 'partial') return partialName(type) ?? 'object';
  if (type.kind === 'tuple') return `array of ${type.items.length}`;
  return takes === 'array' ? 'array' : 'object';
}

/** Unions inside a union are merged into it, so that one tag can pick among them all. */
function branchesOf(type: TypeNode, module: Module, merged: Set<string>): Branch[] {
  if (type.kind === 'union')
    return type.branches.flatMap((branch) => branchesOf(branch, module, merged));
  if (type.kind === 'nullable') return [...branchesOf(type.inner, module, merged), NULL_BRANCH];
  const name = type.kind === 'named' ? type.name.text : undefined;
  if (name !== undefined) {
    if (merged.has(name)) return [];
    merged.add(name);
  }
  const declaration = module.declarations.get(name ?? '');
  if (declaration?.kind === 'union') return branchesOf(declaration.type, module, merged);
  let written = type.kind === 'restricted' ? type.inner : type;
  if (declaration?.kind === 'structure')
    written = { kind: 'object', fields: fieldsOf(module, declaration) };
  let takes: Branch['takes'] = 'leaf';
  if (['object', 'partial', 'record'].includes(written.kind)) takes = 'fields';
  else if (written.kind === 'array' || written.kind === 'tuple') takes = 'array';
  else if (name === 'unknown' || declaration?.kind === 'zod_reference') takes = 'anything';
  const label = name ?? labelOf(written, takes);
  return [{ type, label, takes, fixed: fixedFieldsOf(written, module) }];
}

/** The field that every structure in the union has and that tells most of them apart. */
function findTagKey(branches: Branch[]): string | undefined {
  const structures = branches.filter(({ fixed }) => fixed.size > 0);
  const variety = (key: string): number =>
    new Set(structures.map(({ fixed }) => fixed.get(key)!.map(quote).join())).size;
  return [...(structures[0]?.fixed.keys() ?? [])]
    .filter((key) => structures.every(({ fixed }) => fixed.has(key)))
    .sort((a, b) => variety(b) - variety(a))[0];
}

/** The fields declared anywhere inside, if a reference is there too. */
function fieldsBesideReferences(union: TypeNode, module: Module): string[] | undefined {
  const reached = [...reachedTypes(module, (visit) => walkType(union, visit))];
  if (!reached.some(({ kind }) => kind === 'zod_reference')) return undefined;
  const keys = new Set<string>();
  const collect = (type: TypeNode): void => {
    if (type.kind === 'object') for (const { name } of type.fields) keys.add(name.text);
  };
  walkType(union, collect);
  for (const declaration of reached) walkDeclaration(declaration, collect);
  return [...keys];
}

export function unionShape(
  union: TypeNode,
  module: Module,
  shapeOf: (type: TypeNode) => Shape,
): UnionShape {
  // To the sender any string is a URL, so a literal beside one has to be tried first.
  const rank = ({ type }: Branch): number => (type && resourceOf(type, module) ? 1 : 0);
  const branches = branchesOf(union, module, new Set()).sort((a, b) => rank(a) - rank(b));
  const tagKey = findTagKey(branches);
  return {
    kind: 'union',
    branches: branches.map(({ type, takes, fixed }) => ({
      shape: type ? shapeOf(type) : 'null',
      takes,
      tags: tagKey === undefined ? undefined : fixed.get(tagKey),
    })),
    expected: [...new Set(branches.map(({ label }) => label))].join(' | '),
    tagKey,
    fieldsForMain: fieldsBesideReferences(union, module),
  };
}
