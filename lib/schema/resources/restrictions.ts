// Reads the restrictions of a resource type. As with any type, a later one can only narrow.
import { parseUrl } from '../../wire/urls.js';
import type { Literal, LiteralList, Setting } from '../ast.js';
import type { Report } from '../diagnostics.js';
import type { ResourceRule } from '../model.js';
import { foldExtension } from './file-names.js';
import { DEFAULT_SCHEMES, isHostIn } from './urls.js';

type ListName = 'schemes' | 'hosts' | 'extensions';

interface ListRule {
  /** Undefined for text that is no such item. */
  normalise(text: string): string | undefined;
  isCovered(item: string, inherited: string[]): boolean;
  advice: string;
}

function normaliseHost(text: string): string | undefined {
  const [, wildcard = '', host] = /^(\*\.)?(\[[\da-f:.]+\]|[^*/\\:@?#\s]+)$/i.exec(text) ?? [];
  const url = host === undefined ? undefined : parseUrl(`https://${host}`);
  return url && wildcard + url.hostname;
}

const LISTS: Record<ListName, ListRule> = {
  schemes: {
    normalise: (text) => (/^[a-z][a-z\d+.-]*$/i.test(text) ? text.toLowerCase() : undefined),
    isCovered: (scheme, inherited) => inherited.includes(scheme),
    advice: 'A scheme is written without its colon, as in "https".',
  },
  hosts: {
    normalise: normaliseHost,
    isCovered: isHostIn,
    advice:
      'A host has no scheme, port or path, as in "example.com" or "*.example.com". For whole origins, use within.',
  },
  extensions: {
    normalise: (text) =>
      /^[^.*/\\\s]+(\.[^.*/\\\s]+)*$/.test(text) ? foldExtension(text) : undefined,
    isCovered: (ending, inherited) => inherited.some((each) => `.${ending}`.endsWith(`.${each}`)),
    advice: 'An extension is written without a dot or a star in front, as in "md" or "tar.gz".',
  },
};

function narrowList(
  name: ListName,
  list: LiteralList,
  inherited: string[] | undefined,
  report: Report,
): string[] {
  const { normalise, isCovered, advice } = LISTS[name];
  if (list.value.length === 0) report.error(list, `An empty "${name}" allows nothing. ${advice}`);
  return list.value.flatMap((literal) => {
    const item = typeof literal.value === 'string' ? normalise(literal.value) : undefined;
    if (item === undefined) report.error(literal, advice);
    else if (inherited && !isCovered(item, inherited)) {
      const message = `This type's ${name} are ${inherited.join(', ')}, and a restriction cannot add to them. Start from the built-in type.`;
      report.error(literal, message);
    }
    return item ?? [];
  });
}

export function checkScopeName(literal: Literal, report: Report): void {
  if (literal.value === '' || /[/\\]/.test(`${literal.value}`)) {
    const message = `"within" takes the name of a scope, as in "notes". Main fills it with grant('notes', ...).`;
    report.error(literal, message);
  }
}

const WITHOUT_HOST = ['mailto', 'tel', 'sms', 'data', 'blob', 'about', 'magnet', 'file'];

/** Such a type would refuse every URL of one of its schemes. */
function checkSchemesHaveHosts(rule: ResourceRule, restrictions: Setting[], report: Report): void {
  const stated = restrictions.at(-1);
  const scheme = rule.schemes?.find((each) => WITHOUT_HOST.includes(each));
  if (!stated || !scheme || (!rule.hosts && rule.within === undefined)) return;
  const fix = scheme === 'file' ? 'Take a path instead.' : 'Give it an argument of its own.';
  report.error(
    stated.value,
    `A ${scheme}: URL has no host, so "${rule.hosts ? 'hosts' : 'within'}" would refuse it. ${fix}`,
  );
}

export function narrowResource(
  inherited: ResourceRule,
  restrictions: Setting[],
  report: Report,
): ResourceRule {
  const rule = { ...inherited };
  for (const { name, value } of restrictions) {
    if (name.text !== 'within') {
      const list = name.text as ListName;
      rule[list] = narrowList(list, value as LiteralList, rule[list], report);
    } else if (rule.within !== undefined && rule.within !== value.value) {
      report.error(value, `This type is within "${rule.within}" already. It can name one scope.`);
    } else {
      checkScopeName(value as Literal, report);
      rule.within = value.value as string;
    }
  }
  if (rule.type === 'url') rule.schemes ??= DEFAULT_SCHEMES;
  checkSchemesHaveHosts(rule, restrictions, report);
  return rule;
}
