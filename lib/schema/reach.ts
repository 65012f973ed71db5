import type { EnumDeclaration, TypeDeclaration, TypeNode } from './ast.js';
import { declaredType, type Interface, type Module } from './model.js';
import { walkDeclaration, walkMember } from './walk.js';

/** The declared types that `walk` visits, and those that they use in turn. */
export function reachedTypes(
  module: Module,
  walk: (visit: (type: TypeNode) => void) => void,
): Set<TypeDeclaration> {
  const reached = new Set<TypeDeclaration>();
  const visit = (type: TypeNode): void => {
    const declaration = type.kind === 'named' && declaredType(module, type.name.text);
    if (declaration) reached.add(declaration);
  };
  walk(visit);
  // The loop also takes what is added while it runs.
  for (const declaration of reached) walkDeclaration(declaration, visit);
  return reached;
}

/** The enums that a page with these interfaces gets. */
export function enumsUsedBy(module: Module, interfaces: Interface[]): EnumDeclaration[] {
  const members = interfaces.flatMap((each) => each.members);
  const reached = reachedTypes(module, (visit) => {
    for (const member of members) walkMember(member, visit);
  });
  return [...reached].filter((declaration) => declaration.kind === 'enum');
}
