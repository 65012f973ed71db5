import type { Condition, Rule } from '../schema/ast.js';
import type { Interface } from '../schema/model.js';
import { conditionsOf } from '../schema/walk.js';
import { hasCustomScheme, withoutSecrets, type Facts } from './facts.js';
import { quote } from '../wire/quote.js';

type Comparison = Extract<Condition, { kind: 'comparison' }>;
type Validator = Interface['validators'][number];

export interface AppFacts {
  isPackaged: boolean;
  environment: string;
  /** For a validator that has no branch for `environment`. */
  fallbackEnvironment?: string | undefined;
}

/** Decides which pages may use one interface. */
export interface Access {
  /** For a manifest, `dynamic_global` counts as true, so that a flag set later needs no reload. */
  allows(facts: Facts, forManifest?: boolean): boolean;
  /** Whether the same facts always get the same verdict. */
  isStatic: boolean;
  /** The roles and the scopes that the validator names. */
  roles: string[];
  scopes: string[];
  /** For main's eyes only. */
  explainDenial(facts: Facts, forManifest?: boolean): string;
}

function valueOf(condition: Condition, facts: Facts, app: AppFacts): unknown {
  if (condition.kind !== 'global') {
    const { text } = condition.subject;
    return text === 'is_packaged' ? app.isPackaged : facts.conditions[text];
  }
  try {
    return Boolean((globalThis as Record<string, unknown>)[condition.name.text]);
  } catch {
    return false;
  }
}

function holds(rule: Rule, facts: Facts, app: AppFacts, forManifest: boolean): boolean {
  if ('rules' in rule) {
    const decisive = rule.kind === 'OR';
    for (const inner of rule.rules)
      if (holds(inner, facts, app, forManifest) === decisive) return decisive;
    return !decisive;
  }
  if (rule.kind === 'global') return forManifest || valueOf(rule, facts, app) === true;
  const { subject, operator, operand } = rule;
  if (subject.text === 'role') return facts.roles.includes(operand.value as string);
  const value = valueOf(rule, facts, app);
  if (operator.text === 'within')
    return value !== undefined && facts.scopes.includes(operand.value as string);
  if (operator.text === 'is') return value === operand.value;
  return (
    typeof value === 'string' &&
    value[operator.text as 'startsWith' | 'endsWith'](operand.value as string)
  );
}

function describeFound(subject: string, value: unknown, { origin, url }: Facts): string {
  if (value === undefined) return `the origin ${quote(origin)} at ${quote(withoutSecrets(url))}`;
  if (subject !== 'href') return quote(value);
  // What is left out may be the very reason.
  const shown = withoutSecrets(value as string);
  return shown === value ? quote(shown) : `${quote(shown)}, shown without what may be secret`;
}

function failures(rule: Rule, facts: Facts, app: AppFacts, forManifest: boolean): string[] {
  if (holds(rule, facts, app, forManifest)) return [];
  if ('rules' in rule)
    return rule.rules.flatMap((inner) => failures(inner, facts, app, forManifest));
  if (rule.kind === 'global') return [`dynamic_global(${rule.name.text}) failed on a falsy value`];
  if (rule.subject.text === 'role') {
    const given = facts.roles.map(quote).join(', ') || 'none';
    return [`the window lacks the role ${quote(rule.operand.value)} (setRoles gave it ${given})`];
  }
  if (rule.subject.text === 'is_app_file' && typeof facts.appFile === 'string')
    return [`is_app_file is true failed, since ${facts.appFile}`];
  const found = describeFound(rule.subject.text, valueOf(rule, facts, app), facts);
  const fix = rule.operator.text === 'within' ? ', which grant has not put in that scope' : '';
  return [
    `${rule.subject.text} ${rule.operator.text} ${quote(rule.operand.value)} failed on ${found}${fix}`,
  ];
}

function originHint({ url, origin, conditions }: Facts): string {
  if (conditions.origin !== undefined) return '';
  if (origin !== 'null') return " The frame's origin and its URL disagree.";
  return hasCustomScheme(url)
    ? ' The origin is opaque: unless the page is sandboxed, its scheme is not registered as standard. ' +
        'Call protocol.registerSchemesAsPrivileged([{ scheme, privileges: { standard: true } }]) before the app is ready.'
    : ' The origin is opaque: the page is sandboxed, failed to load, or has no host.';
}

const LOOPBACK = /^(localhost|.+\.localhost|127(\.\d+){3}|\[::1\])$/;

/** For an interface with no validator, which only an unpackaged app may have. */
const DEFAULT_ACCESS: Access = {
  isStatic: true,
  roles: [],
  scopes: [],
  allows: ({ isMainFrame, url, conditions: { origin, hostname } }) =>
    isMainFrame &&
    origin !== undefined &&
    (origin === 'file://' || hasCustomScheme(url) || LOOPBACK.test(`${hostname}`)),
  explainDenial: (facts) =>
    'it has no validator, and the default rule takes only the main frame of a file:, custom-scheme or ' +
    `loopback page, not ${facts.isMainFrame ? '' : 'an iframe at '}${quote(withoutSecrets(facts.url))}.${originHint(facts)}`,
};

function branchOf({ name, branches }: Validator, app: AppFacts): Validator['branches'][number] {
  const branchFor = (wanted: string | undefined) =>
    branches.find(({ environment }) => !environment || environment.text === wanted);
  const branch = branchFor(app.environment) ?? branchFor(app.fallbackEnvironment);
  if (branch) return branch;
  const known = branches.map(({ environment }) => environment?.text).join(', ');
  throw new Error(
    `Validator "${name.text}" has no branch for the environment ${quote(app.environment)}, only: ${known}. ` +
      'Add that branch, or pass { environment } to registerSchema.',
  );
}

export function compileAccess({ validators }: Interface, app: AppFacts): Access {
  if (validators.length === 0) return DEFAULT_ACCESS;
  const branches = validators.map((validator) => branchOf(validator, app));
  const rules = branches.map(({ rule }) => rule);
  const inUse = new Set(branches.flatMap(({ environment }) => environment?.text ?? []));
  const environment = [...inUse].join(', ') || app.environment;
  const rule: Rule = rules.length === 1 ? rules[0]! : { kind: 'AND', rules };
  const conditions = conditionsOf(rule);
  const isStatic = conditions.every(({ kind }) => kind !== 'global');
  const operandsOf = (isWanted: (each: Comparison) => boolean): string[] =>
    conditions.flatMap((each) =>
      each.kind === 'comparison' && isWanted(each) ? [`${each.operand.value}`] : [],
    );
  let lastAllowed: Facts | undefined;
  return {
    isStatic,
    roles: operandsOf(({ subject }) => subject.text === 'role'),
    scopes: operandsOf(({ operator }) => operator.text === 'within'),
    allows(facts, forManifest = false) {
      if (facts === lastAllowed) return true;
      const isAllowed = holds(rule, facts, app, forManifest);
      if (isAllowed && isStatic) lastAllowed = facts;
      return isAllowed;
    },
    explainDenial: (facts, forManifest = false) =>
      `${failures(rule, facts, app, forManifest).join('; ')} ` +
      `(validator ${validators.map(({ name }) => name.text).join(', ')}; environment ${environment}).${originHint(facts)}`,
  };
}
