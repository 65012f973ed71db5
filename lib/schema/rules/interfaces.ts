import type { InterfaceDeclaration, Name, Tag, ValidatorDeclaration } from '../ast.js';
import type { Report } from '../diagnostics.js';
import type { Interface, Module } from '../model.js';
import { didYouMean } from '../suggest.js';
import { checkMemberNames, checkTypeNames } from './derived-names.js';
import { buildMember } from './members.js';
import { checkStoreKey } from './store-keys.js';
import { checkTags, findTag, numberTag } from './tags.js';

const valuesOf = (tags: Tag[], tagName: string): Name[] =>
  tags.flatMap(({ name, value }) => (name.text === tagName && value ? [value] : []));

function findValidator(name: Name, module: Module, report: Report): ValidatorDeclaration[] {
  const found = module.declarations.get(name.text);
  if (found?.kind === 'validator') return [found];
  if (found?.kind !== 'broken' && !report.isFull) {
    const validators = [...module.declarations.values()].filter(({ kind }) => kind === 'validator');
    const hint =
      didYouMean(
        name.text,
        validators.map((validator) => validator.name.text),
      ) || ` Declare it: validator ${name.text} = AND(...).`;
    report.error(name, `Unknown validator "${name.text}".${hint}`);
  }
  return [];
}

function checkCombination({ name, tags }: InterfaceDeclaration, report: Report): void {
  const mainApi = findTag(tags, 'MainAPI');
  for (const other of mainApi ? ['RendererAPI', 'RateLimit'] : []) {
    const tag = findTag(tags, other);
    if (tag) report.error(tag.name, `[${other}] cannot be combined with [MainAPI]. Remove one.`);
  }
  if (!mainApi && !findTag(tags, 'RendererAPI')) {
    report.error(
      name,
      `Interface "${name.text}" needs [RendererAPI] (pages call main) or [MainAPI] (main calls a page).`,
    );
  }
  if (!findTag(tags, 'Validator')) {
    report.toleratedError(
      name,
      `Interface "${name.text}" has no validator, so a packaged app would refuse to start. Add ` +
        '[Validator=App] and validator App = AND(origin is "app://main" is_main_frame is true).',
    );
  }
}

export function buildInterface(
  node: InterfaceDeclaration,
  module: Module,
  report: Report,
): Interface {
  const { tags } = node;
  if (checkTags(tags, 'interface', report)) checkCombination(node, report);
  const implementedIn = findTag(tags, 'MainAPI') ? 'page' : 'main';
  const model: Interface = {
    name: node.name.text,
    doc: node.doc,
    implementedIn,
    bridged: findTag(tags, 'ContextBridge') !== undefined,
    validators: valuesOf(tags, 'Validator').flatMap((name) => findValidator(name, module, report)),
    aliases: valuesOf(tags, 'LegacyAlias').map(({ text }) => text),
    rateLimit: numberTag(tags, 'RateLimit'),
    maxSize: numberTag(tags, 'MaxSize'),
    members: node.members.map((member) => buildMember(member, implementedIn, report)),
  };
  for (const member of model.members)
    if (member.kind === 'store') checkStoreKey(member, module, report);
  checkMemberNames(node, model, report);
  checkTypeNames(node, module, report);
  return model;
}
