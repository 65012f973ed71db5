import { derived } from '../../wire/manifest.js';
import type { InterfaceDeclaration, Name } from '../ast.js';
import type { Report } from '../diagnostics.js';
import { isKeyed, type Interface, type Member, type Module } from '../model.js';
import { checkUnique } from './unique.js';

/** The names that an event or a store takes besides its own. */
function derivedNames(member: Member): string[] {
  const { name, kind } = member;
  if (kind === 'event') return [derived.listener(name)];
  if (kind !== 'store') return [];
  const names = [derived.store(name), derived.initialState(name)];
  return isKeyed(member) ? [...names, derived.watch(name)] : names;
}

export function checkMemberNames(
  node: InterfaceDeclaration,
  { members }: Interface,
  report: Report,
): void {
  checkUnique('member', node.members, report);
  if (members.every(({ kind }) => kind === 'call')) return;
  const owners = new Map<string, Name>();
  members.forEach((member, index) => {
    const { name } = node.members[index]!;
    if (member.kind === 'question' && name.text === 'setImplementation') {
      report.error(name, 'A [MainAPI] has its own "setImplementation". Rename this method.');
    }
    // An event is never in the page under its own name.
    for (const taken of [
      ...(member.kind === 'event' ? [] : [name.text]),
      ...derivedNames(member),
    ]) {
      const owner = owners.get(taken);
      if (!owner) owners.set(taken, name);
      else if (owner.text !== name.text) {
        const related = { message: `"${owner.text}" is here.`, span: owner };
        report.error(
          name,
          `"${name.text}" and "${owner.text}" both need the name "${taken}". Rename one.`,
          related,
        );
      }
    }
  });
}

export function checkTypeNames(
  { name }: InterfaceDeclaration,
  module: Module,
  report: Report,
): void {
  for (const suffix of ['Impl', 'Renderer']) {
    const other = module.declarations.get(`I${name.text}${suffix}`);
    if (!other || other.kind === 'interface' || other.kind === 'validator') continue;
    report.error(
      other.name,
      `"${other.name.text}" is the name of a type made for interface "${name.text}". Rename one.`,
      {
        message: `"${name.text}" is here.`,
        span: name,
      },
    );
  }
}
