// Where a module uses `url`, `path`, `filename` and `file`.
import type { TypeNode } from '../ast.js';
import { declaredType, type Module, type ResourceRule, type ResourceType } from '../model.js';
import { reachedTypes } from '../reach.js';
import { RESOURCE_TYPES } from '../vocabulary.js';
import { walkDeclaration, walkType } from '../walk.js';

export const isResourceType = (name: string, module: Module): name is ResourceType =>
  RESOURCE_TYPES.includes(name) && !declaredType(module, name);

/** The rule of a type that is itself a resource, as opposed to holding one. */
export function resourceOf(type: TypeNode, module: Module): ResourceRule | undefined {
  if (type.kind === 'restricted') return module.restricted.get(type)?.resource;
  if (type.kind !== 'named') return undefined;
  const { text } = type.name;
  return isResourceType(text, module) ? { type: text } : module.subtypes.get(text)?.resource;
}

/** The rules of all that these types can hold. A restricted type's parent counts too. */
export function resourcesIn(types: TypeNode[], module: Module): ResourceRule[] {
  const rules: ResourceRule[] = [];
  if (module.resourceTypes.size === 0) return rules;
  const collect = (type: TypeNode): void => {
    const rule = resourceOf(type, module);
    if (rule) rules.push(rule);
  };
  const walk = (visit: (type: TypeNode) => void): void =>
    types.forEach((type) => walkType(type, visit));
  walk(collect);
  for (const declaration of reachedTypes(module, walk)) walkDeclaration(declaration, collect);
  return rules;
}
