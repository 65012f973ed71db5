import type { Condition, Declaration, Field, MemberNode, Rule, TypeNode } from './ast.js';

type Visit = (type: TypeNode) => void;

/** Visits `type` and every type written inside it. Names are not followed. */
export function walkType(type: TypeNode, visit: Visit): void {
  visit(type);
  switch (type.kind) {
    case 'named':
    case 'literal':
      return;
    case 'object':
      return walkFields(type.fields, visit);
    case 'union':
      return type.branches.forEach((branch) => walkType(branch, visit));
    case 'tuple':
      return type.items.forEach((item) => walkType(item, visit));
    case 'record':
      walkType(type.key, visit);
      return walkType(type.inner, visit);
    default:
      return walkType(type.inner, visit);
  }
}

function walkFields(fields: Field[], visit: Visit): void {
  fields.forEach(({ type }) => walkType(type, visit));
}

export function walkMember(
  { parameters, result }: Pick<MemberNode, 'parameters' | 'result'>,
  visit: Visit,
): void {
  walkFields(parameters, visit);
  if (result) walkType(result, visit);
}

/** Visits every type written in a declaration, a subtype's parent and a structure's bases included. */
export function walkDeclaration(declaration: Declaration, visit: Visit): void {
  if (declaration.kind === 'structure')
    declaration.bases.forEach((name) => visit({ kind: 'named', name }));
  if ('type' in declaration) walkType(declaration.type, visit);
  else if (declaration.kind === 'subtype') visit({ kind: 'named', name: declaration.parent });
  else if (declaration.kind === 'interface')
    declaration.members.forEach((member) => walkMember(member, visit));
}

export function conditionsOf(rule: Rule): Condition[] {
  return 'rules' in rule ? rule.rules.flatMap(conditionsOf) : [rule];
}
