import type { Literal, Setting } from '../ast.js';
import type { Report } from '../diagnostics.js';
import { declaredType, type Bounds, type Module } from '../model.js';
import { anyOf, suggestOrList } from '../suggest.js';
import { RESTRICTIONS } from '../vocabulary.js';

const NOUNS: Record<Bounds['base'], string> = {
  string: 'a string',
  number: 'a number',
  bytes: 'bytes',
  array: 'an array',
};

export const unbounded = (base: Bounds['base']): Bounds => ({
  base,
  min: base === 'number' ? -Infinity : 0,
  max: Infinity,
  integer: false,
  prefix: '',
  suffix: '',
  patterns: [],
});

/** A pattern is taken as written, so that its backslashes mean what they do in a regex literal. */
function compilePattern(literal: Literal, report: Report): RegExp[] {
  const source = literal.text.slice(1, -1);
  if (/(?<!\\)\\\\[dws]/.test(source)) {
    report.warn(
      literal,
      'In a pattern, \\\\ matches a backslash. Write \\d, \\w and \\s with one.',
    );
  }
  try {
    return [
      new RegExp(
        source.replace(/\\(.)/g, (all, next) => (/["']/.test(next) ? next : all)),
        'u',
      ),
    ];
  } catch (error) {
    const reason = (error as Error).message.split(': ').at(-1);
    report.error(
      literal,
      `This pattern is not a valid regular expression (with the u flag): ${reason}.`,
    );
    return [];
  }
}

function isWellFormed({ name, value }: Setting, base: Bounds['base'], report: Report): boolean {
  const info = RESTRICTIONS.get(name.text);
  if (!info?.on.includes(base)) {
    const choices = [...RESTRICTIONS].filter(([, { on }]) => on.includes(base)).map(([key]) => key);
    const message = info
      ? `"${name.text}" restricts ${anyOf(info.on.map((each) => NOUNS[each]))}, but this is ${NOUNS[base]}. Choose from: ${choices.join(', ')}.`
      : `Unknown restriction "${name.text}".${suggestOrList(name.text, choices)}`;
    report.error(name, message);
  } else if (typeof value.value !== info.takes) {
    report.error(value, `"${name.text}" takes a ${info.takes}, not a ${typeof value.value}.`);
  } else if (name.text.endsWith('Length') && !Number.isInteger(value.value)) {
    report.error(value, `"${name.text}" takes a whole number.`);
  } else {
    return true;
  }
  return false;
}

function restrict(bounds: Bounds, { name, value: literal }: Setting, report: Report): void {
  const { value } = literal;
  if (typeof value === 'boolean') bounds.integer ||= value;
  else if (typeof value === 'number') {
    if (name.text.startsWith('min')) bounds.min = Math.max(bounds.min, value);
    else bounds.max = Math.min(bounds.max, value);
  } else if (name.text === 'pattern') {
    bounds.patterns = [...bounds.patterns, ...compilePattern(literal, report)];
  } else {
    const operator = name.text as 'startsWith' | 'endsWith';
    const key = operator === 'startsWith' ? 'prefix' : 'suffix';
    if (value[operator](bounds[key])) bounds[key] = value;
    else if (!bounds[key][operator](value)) {
      report.error(
        literal,
        `No string ${operator} both ${JSON.stringify(bounds[key])} and ${literal.text}.`,
      );
    }
  }
}

function whyImpossible({ base, min, max, integer, prefix, suffix }: Bounds): string | undefined {
  const measure = base === 'number' ? 'Value' : 'Length';
  if (min > max) return `min${measure} ${min} is above max${measure} ${max}`;
  if (integer && Math.ceil(min) > max) return `no integer lies between ${min} and ${max}`;
  if (base === 'string' && Math.max(prefix.length, suffix.length) > max) {
    return `its required text is longer than maxLength ${max}`;
  }
  return undefined;
}

/** The bounds of `string`, `number`, `bytes` or a subtype that has been resolved. */
export function boundsOfName(name: string, module: Module): Bounds | undefined {
  if (declaredType(module, name)) return module.subtypes.get(name);
  return name === 'string' || name === 'number' || name === 'bytes' ? unbounded(name) : undefined;
}

/** Adds restrictions to inherited bounds. `contradiction` says why they leave no value. */
export function narrow(
  inherited: Bounds,
  restrictions: Setting[],
  report: Report,
): { bounds: Bounds; contradiction: string | undefined } {
  const bounds = { ...inherited };
  for (const restriction of restrictions) {
    if (isWellFormed(restriction, bounds.base, report)) restrict(bounds, restriction, report);
  }
  const reason = whyImpossible(bounds);
  // A parent that no value fits has its own diagnostic.
  return { bounds, contradiction: reason && !whyImpossible(inherited) ? reason : undefined };
}
