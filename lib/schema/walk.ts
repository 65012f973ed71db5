import type { Condition, Declaration, Field, Rule, TypeNode } from './ast.js';

/** Visits `type` and every type written inside it. Names are not followed. */
export function walkType(type: TypeNode, visit: (type: TypeNode) => void): void {
  visit(type);
  if (type.kind === 'object') type.fields.forEach((field) => walkType(field.type, visit));
  else if (type.kind === 'union') for (const branch of type.branches) walkType(branch, visit);
  else if ('inner' in type) walkType(type.inner, visit);
}

/** Visits every type written in a declaration, a subtype's parent included. */
export function walkDeclaration(declaration: Declaration, visit: (type: TypeNode) => void): void {
  if ('type' in declaration) walkType(declaration.type, visit);
  else if (declaration.kind === 'subtype') visit({ kind: 'named', name: declaration.parent });
  else if (declaration.kind === 'interface') {
    const walkField = ({ type }: Field): void => walkType(type, visit);
    declaration.members.forEach(({ parameters, result }) => {
      parameters.forEach(walkField);
      if (result) walkType(result, visit);
    });
  }
}

export function conditionsOf(rule: Rule): Condition[] {
  return 'rules' in rule ? rule.rules.flatMap(conditionsOf) : [rule];
}
