import type { Comparison, ValidatorDeclaration } from '../ast.js';
import type { Report } from '../diagnostics.js';
import { checkScopeName } from '../resources/restrictions.js';
import { suggestOrList } from '../suggest.js';
import { CONDITIONS } from '../vocabulary.js';
import { conditionsOf } from '../walk.js';

function checkComparison({ subject, operator, operand }: Comparison, report: Report): void {
  const type = CONDITIONS.get(subject.text)?.type;
  const takes = type === 'boolean' ? 'boolean' : 'string';
  if (!type) {
    const hint = suggestOrList(subject.text, [...CONDITIONS.keys()]);
    report.error(subject, `Unknown condition "${subject.text}".${hint}`);
  } else if (type === 'boolean' && operator.text !== 'is') {
    report.error(
      operator,
      `"${subject.text}" is a boolean. Write ${subject.text} is true, or is false.`,
    );
  } else if (type === 'role' && operator.text !== 'is') {
    report.error(operator, 'A role is matched whole. Write role is "name".');
  } else if (operator.text === 'within' && subject.text !== 'origin') {
    report.error(operator, 'A scope holds whole origins. Write origin within "scope".');
  } else if (typeof operand.value !== takes) {
    const fix = type === 'boolean' ? 'true or false, without quotes' : 'a string in quotes';
    report.error(
      operand,
      `"${subject.text}" is a ${takes}, not a ${typeof operand.value}. Compare it with ${fix}.`,
    );
  } else if (type === 'role' && operand.value === '') {
    report.error(operand, 'A role needs a name, as in role is "settings".');
  } else if (operator.text === 'within') {
    checkScopeName(operand, report);
  }
}

export function checkValidator({ branches }: ValidatorDeclaration, report: Report): void {
  const environments = new Map<string, (typeof branches)[number]['environment']>();
  for (const { environment, rule } of branches) {
    const first = environment && environments.get(environment.text);
    if (first) {
      // The generator takes the first and accepts the schema.
      report.toleratedError(
        environment,
        `Duplicate environment "${environment.text}". Only the first is used.`,
        {
          message: 'The first is here.',
          span: first,
        },
      );
    } else if (environment) {
      environments.set(environment.text, environment);
    }
    for (const condition of conditionsOf(rule)) {
      if (condition.kind === 'comparison') checkComparison(condition, report);
    }
  }
}
