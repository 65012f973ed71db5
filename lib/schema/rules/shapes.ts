// A type as a default sees it: the kinds of value that it takes, with names and unions followed.
import type { EnumOption, Field, Literal, TypeNode } from '../ast.js';
import { declaredType, fieldsOf, type Bounds, type Module } from '../model.js';
import { partialFields } from '../partials.js';
import { boundsOfName, unbounded } from './bounds.js';
import { isKnownType } from './type-names.js';

export type Shape =
  | { kind: 'value'; value: Literal['value'] | null }
  | { kind: 'options'; options: EnumOption[] }
  | { kind: 'bounded'; bounds: Bounds }
  | { kind: 'fields'; fields: Field[] }
  | { kind: 'record' | 'anything' | 'reference' | 'unwritable' | 'faulty' };

const NULL: Shape = { kind: 'value', value: null };

const BUILT_IN_SHAPES = new Map<string, Shape[]>([
  ['null', [NULL]],
  ['unknown', [{ kind: 'anything' }]],
  ['boolean', [true, false].map((value) => ({ kind: 'value', value }))],
]);

function bounded(bounds: Bounds | undefined): Shape {
  if (!bounds) return { kind: 'faulty' };
  return bounds.base === 'bytes' || bounds.base === 'file'
    ? { kind: 'unwritable' }
    : { kind: 'bounded', bounds };
}

function ownShapesOfName(name: string, module: Module): Shape[] {
  if (!isKnownType(name, module)) return [{ kind: 'faulty' }];
  const declaration = declaredType(module, name);
  switch (declaration?.kind) {
    case 'enum':
      return [{ kind: 'options', options: declaration.options }];
    case 'structure':
      return [{ kind: 'fields', fields: fieldsOf(module, declaration) }];
    case 'subtype':
      return [bounded(module.subtypes.get(name))];
    case 'zod_reference':
      return [{ kind: 'reference' }];
    case 'union':
      return [];
    case undefined: {
      const bounds = boundsOfName(name, module);
      return bounds ? [bounded(bounds)] : (BUILT_IN_SHAPES.get(name) ?? [{ kind: 'unwritable' }]);
    }
  }
}

/** Leaves out what the type's branches take. */
function ownShapes(type: TypeNode, module: Module): Shape[] {
  switch (type.kind) {
    case 'named':
      return ownShapesOfName(type.name.text, module);
    case 'literal':
      return [{ kind: 'value', value: type.literal.value }];
    case 'restricted':
      return [bounded(module.restricted.get(type))];
    case 'array':
      return [bounded(unbounded('array'))];
    case 'object':
      return [{ kind: 'fields', fields: type.fields }];
    case 'partial': {
      const fields = partialFields(type, module);
      return [fields ? { kind: 'fields', fields } : { kind: 'faulty' }];
    }
    case 'record':
      return [{ kind: 'record' }];
    case 'tuple':
      return [{ kind: 'unwritable' }];
    case 'nullable':
      return [NULL];
    case 'union':
      return [];
  }
}

function branchesOf(type: TypeNode, module: Module): TypeNode[] {
  if (type.kind === 'union') return type.branches;
  if (type.kind === 'nullable') return [type.inner];
  const declaration = type.kind === 'named' ? declaredType(module, type.name.text) : undefined;
  return declaration?.kind === 'union' ? [declaration.type] : [];
}

/** The type itself, and each branch of its unions, with their names followed. */
export function alternativesOf(type: TypeNode, module: Module): TypeNode[] {
  // A set that grows as it is read, since unions may yet turn out to form a cycle.
  const types = new Set([type]);
  for (const each of types) for (const branch of branchesOf(each, module)) types.add(branch);
  return [...types];
}

export const shapesOf = (type: TypeNode, module: Module): Shape[] =>
  alternativesOf(type, module).flatMap((each) => ownShapes(each, module));
