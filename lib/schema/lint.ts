// Advice for `eipc check` and editors. An app's start-up does not pay for it.
import { derived } from '../wire/manifest.js';
import type { Comparison, Name, Rule, ValidatorDeclaration } from './ast.js';
import type { Report } from './diagnostics.js';
import type { Module } from './model.js';
import { adviseOnArguments } from './rules/argument-advice.js';
import { adviseOnFileRules, requiresAppFile } from './rules/file-advice.js';
import { whyMisleading } from './rules/misleading-conditions.js';
import { findTag } from './rules/tags.js';
import { CONDITIONS } from './vocabulary.js';
import { conditionsOf } from './walk.js';

type Guard = (comparison: Comparison) => boolean;

const GUARDS: [Guard, string][] = [
  [
    (each) => CONDITIONS.get(each.subject.text)?.type === 'url' || requiresAppFile(each),
    'with no URL condition, so any site that a window loads gets in. Add origin is "...", or is_app_file is true.',
  ],
  [
    ({ subject }) => subject.text === 'is_main_frame',
    'with no is_main_frame condition, so iframes get in. Add is_main_frame is true.',
  ],
];

/** Whether some path through a rule holds in a packaged app without meeting the guard. */
function canBypass(rule: Rule, isGuard: Guard): boolean {
  if ('rules' in rule) {
    return rule.rules[rule.kind === 'AND' ? 'every' : 'some']((inner) => canBypass(inner, isGuard));
  }
  if (rule.kind === 'global') return true;
  return rule.subject.text === 'is_packaged' ? rule.operand.value === true : !isGuard(rule);
}

const productionBranch = ({
  branches,
}: ValidatorDeclaration): (typeof branches)[number] | undefined =>
  branches.find(({ environment }) => !environment || environment.text === 'production');

/** Validators on one interface are judged together, since all of them must hold. */
function warnOfOpenValidators(
  module: Module,
  validators: ValidatorDeclaration[],
  report: Report,
): void {
  const groups = module.interfaces.map((each) => each.validators);
  const used = new Set(groups.flat());
  groups.push(
    ...validators.filter((validator) => !used.has(validator)).map((validator) => [validator]),
  );
  for (const [isGuard, message] of GUARDS) {
    const isOpen = (validator: ValidatorDeclaration): boolean => {
      const branch = productionBranch(validator);
      return branch !== undefined && canBypass(branch.rule, isGuard);
    };
    const open = groups
      .filter((group) => group.every(isOpen))
      .flatMap((group) => group.slice(0, 1));
    for (const validator of new Set(open)) {
      const place = productionBranch(validator)?.environment ?? validator.name;
      report.warn(place, `In production, "${validator.name.text}" can hold ${message}`);
    }
  }
}

function warnOfSharedHooks(module: Module, report: Report): void {
  const owners = new Map<string, Name>();
  for (const declaration of module.declarations.values()) {
    if (declaration.kind !== 'interface') continue;
    for (const { name } of declaration.members.filter(({ tags }) => findTag(tags, 'Store'))) {
      const hook = derived.hook(name.text);
      const owner = owners.get(hook);
      if (!owner) owners.set(hook, name);
      else {
        const message = `Two stores would share the hook ${hook}. Rename one, or read them with useStore.`;
        report.warn(name, message, { message: 'The other is here.', span: owner });
      }
    }
  }
}

const PREFER_ROLES =
  'A page can change its own path with pushState, so href cannot tell windows apart. For that, write role is "name" and call setRoles.';

function adviseOn(comparison: Comparison, report: Report): void {
  const { subject, operand } = comparison;
  const trouble = whyMisleading(comparison);
  const isHref = subject.text === 'href';
  if (trouble) report.warn(operand, isHref ? `${trouble} ${PREFER_ROLES}` : trouble);
  else if (isHref) report.note(subject, PREFER_ROLES);
}

export function lint(module: Module, report: Report): void {
  const validators = [...module.declarations.values()].filter((each) => each.kind === 'validator');
  for (const validator of validators) {
    if (validator.branches.length > 0 && !productionBranch(validator)) {
      report.warn(
        validator.name,
        `"${validator.name.text}" has no production branch, which a packaged app needs.`,
      );
    }
    for (const condition of validator.branches.flatMap(({ rule }) => conditionsOf(rule))) {
      if (condition.kind === 'comparison') adviseOn(condition, report);
    }
    for (const { rule } of validator.branches) adviseOnFileRules(rule, report);
  }
  warnOfOpenValidators(module, validators, report);
  warnOfSharedHooks(module, report);
  adviseOnArguments(module, report);
}
