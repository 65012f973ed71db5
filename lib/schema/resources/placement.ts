// Where a resource type may stand.
import type { Declaration, Name, TypeNode } from '../ast.js';
import type { Report } from '../diagnostics.js';
import type { Module } from '../model.js';
import { reachedTypes } from '../reach.js';
import { findTag } from '../rules/tags.js';
import { walkDeclaration, walkType } from '../walk.js';
import { isToldApart, LookAlikes } from './look-alikes.js';
import { isResourceType, resourcesIn } from './uses.js';

const NEEDS_SCOPE = `A path needs a scope, as in path(within: "notes"). Main fills it with grant('notes', folder).`;
const LOOK_ALIKE =
  'Another branch of this union can hold a string in the same place, so a refused value could pass as that. ' +
  'Give each a field of its own, as in { link: url } | { note: path(within: "notes") }.';
const FILE_BESIDE_REFERENCE =
  'A union that holds a file and a reference needs a field that tells all its branches apart, ' +
  'as in { kind: "file", dropped: file } | { kind: "other", data: Other }.';
const FILE_GOING_OUT =
  'A file goes only from a page to main, as an argument or an answer. Here, use a structure with the fields that you need.';

/** The first name in a type that is, or holds, a resource of the wanted kind. */
function firstHolder(type: TypeNode, module: Module, wanted?: 'file'): Name | undefined {
  let found: Name | undefined;
  walkType(type, (each) => {
    if (found || each.kind !== 'named') return;
    if (resourcesIn([each], module).some((rule) => !wanted || rule.type === wanted))
      found = each.name;
  });
  return found;
}

function checkScopesOfPaths(declaration: Declaration, module: Module, report: Report): void {
  const scoped = new Set<Name>();
  const names = (restrictions: { name: Name }[]): string[] =>
    restrictions.map(({ name }) => name.text);
  if (declaration.kind === 'subtype' && names(declaration.restrictions).includes('within')) return;
  walkDeclaration(declaration, (type) => {
    if (type.kind === 'restricted' && type.inner.kind === 'named') {
      if (names(type.restrictions).includes('within')) scoped.add(type.inner.name);
    } else if (type.kind === 'named' && type.name.text === 'path' && !scoped.has(type.name)) {
      if (isResourceType('path', module)) report.error(type.name, NEEDS_SCOPE);
    }
  });
}

function checkUnion(union: TypeNode, module: Module, lookAlikes: LookAlikes, report: Report): void {
  const holder = firstHolder(union, module);
  if (!holder) return;
  const outlines = lookAlikes.outlinesOf(union);
  const pairs = outlines.flatMap((one) =>
    outlines.filter((other) => other !== one).map((other) => [one, other] as const),
  );
  if (pairs.some((pair) => lookAlikes.canPose(...pair))) return report.error(holder, LOOK_ALIKE);
  // Where a reference may decide between branches, the value goes to main as it is. A File cannot.
  const file = firstHolder(union, module, 'file');
  const reached = [...reachedTypes(module, (visit) => walkType(union, visit))];
  const hasReference = reached.some(({ kind }) => kind === 'zod_reference');
  if (file && hasReference && !pairs.every((pair) => isToldApart(...pair)))
    report.error(file, FILE_BESIDE_REFERENCE);
}

/** The types that main sends. An error can go either way. */
function outgoingTypes(declaration: Declaration): TypeNode[] {
  if (declaration.kind === 'error') return [declaration.type];
  if (declaration.kind !== 'interface') return [];
  const isAsked = findTag(declaration.tags, 'MainAPI');
  return declaration.members.flatMap(({ tags, parameters, result }) => {
    if (isAsked || findTag(tags, 'Event')) return parameters.map(({ type }) => type);
    return result ? [result] : [];
  });
}

export function checkResources(module: Module, report: Report): void {
  if (module.resourceTypes.size === 0) return;
  const lookAlikes = new LookAlikes(module);
  for (const declaration of module.declarations.values()) {
    checkScopesOfPaths(declaration, module, report);
    walkDeclaration(declaration, (type) => {
      if (type.kind === 'union') checkUnion(type, module, lookAlikes, report);
    });
    if (!module.resourceTypes.has('file')) continue;
    for (const type of outgoingTypes(declaration)) {
      const file = firstHolder(type, module, 'file');
      if (file) report.error(file, FILE_GOING_OUT);
    }
  }
}
