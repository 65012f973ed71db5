import type { Comparison, Rule } from '../ast.js';
import type { Report } from '../diagnostics.js';

const ANY_FILE =
  'This admits any HTML file that a window is led to: a download, a dropped file, or on Windows ' +
  "a remote share. For the app's own files, write is_app_file is true.";

/** What every local `file:` page has, or starts with. */
const OF_ANY_FILE = new Map([
  ['protocol', 'file:'],
  ['origin', 'file://'],
  ['href', 'file:///'],
]);

export const requiresAppFile = (rule: Rule): boolean =>
  rule.kind === 'comparison' && rule.subject.text === 'is_app_file' && rule.operand.value === true;

function admitsAnyFile({ subject, operator, operand: { value } }: Comparison): boolean {
  const shared = OF_ANY_FILE.get(subject.text);
  if (typeof value !== 'string' || !value.startsWith('file') || !shared) return false;
  if (operator.text === 'startsWith') return shared.startsWith(value);
  return subject.text !== 'href' && shared === value;
}

/** A note, since such a rule has always passed `--strict`. */
export function adviseOnFileRules(rule: Rule, report: Report): void {
  if (rule.kind === 'comparison' && admitsAnyFile(rule)) report.note(rule.operand, ANY_FILE);
  if (!('rules' in rule) || (rule.kind === 'AND' && rule.rules.some(requiresAppFile))) return;
  for (const inner of rule.rules) adviseOnFileRules(inner, report);
}
