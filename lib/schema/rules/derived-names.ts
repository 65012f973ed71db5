import { derived, type MemberKind } from '../../wire/manifest.js';
import type { InterfaceDeclaration, Name } from '../ast.js';
import type { Report } from '../diagnostics.js';
import type { Interface, Module } from '../model.js';
import { reportDuplicate } from './unique.js';

/** The names that a member takes, each marked with the object that holds it. */
function namesTakenBy(name: string, kind: MemberKind): string[] {
  switch (kind) {
    case 'event':
      return [`page ${derived.listener(name)}`];
    case 'store':
      return [
        `page ${name}`,
        `page ${derived.store(name)}`,
        `implementation ${derived.initialState(name)}`,
      ];
    default:
      return name.startsWith('getInitial')
        ? [`page ${name}`, `implementation ${name}`]
        : [`page ${name}`];
  }
}

export function checkMemberNames(
  node: InterfaceDeclaration,
  { members }: Interface,
  report: Report,
): void {
  const owners = new Map<string, Name>();
  const declared = new Map<string, Name>();
  node.members.forEach(({ name }, index) => {
    const first = declared.get(name.text);
    if (first) return reportDuplicate('member', name, first, report);
    declared.set(name.text, name);
    const { kind } = members[index]!;
    if (kind === 'question' && name.text === 'setImplementation') {
      report.error(name, 'A [MainAPI] has its own "setImplementation". Rename this method.');
    }
    for (const taken of namesTakenBy(name.text, kind)) {
      const owner = owners.get(taken);
      if (!owner) {
        owners.set(taken, name);
        continue;
      }
      const [holder, shared] = taken.split(' ');
      report.error(
        name,
        `"${name.text}" and "${owner.text}" both need the name "${shared}" in the ${holder}. Rename one.`,
        {
          message: `"${owner.text}" is here.`,
          span: owner,
        },
      );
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
