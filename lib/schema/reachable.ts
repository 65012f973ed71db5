import type { Declaration, TypeNode } from './ast.js';
import type { Module } from './model.js';
import { walkType } from './walk.js';

/** Visits every type that a value of `roots` can hold, and gives the declarations on the way. */
export function walkReachable(
  roots: TypeNode[],
  module: Module,
  visit?: (type: TypeNode) => void,
): Declaration[] {
  const reached = new Set<Declaration>();
  const follow = (type: TypeNode): void => {
    visit?.(type);
    const declaration = type.kind === 'named' && module.declarations.get(type.name.text);
    if (declaration) reached.add(declaration);
  };
  for (const root of roots) walkType(root, follow);
  // A Set's iteration also meets what is added on the way.
  for (const declaration of reached) if ('type' in declaration) walkType(declaration.type, follow);
  return [...reached];
}
