import type { Literal, Name, Setting } from '../ast.js';
import type { Report } from '../diagnostics.js';
import { declaredType, type Bounds, type Module, type ResourceType } from '../model.js';
import { narrowResource } from '../resources/restrictions.js';
import { anyOf, suggestOrList } from '../suggest.js';
import { BASE_TYPES, RESOURCE_TYPES, RESTRICTIONS } from '../vocabulary.js';

const NOUNS: Record<Bounds['base'], string> = {
  string: 'a string',
  number: 'a number',
  bytes: 'bytes',
  array: 'an array',
  url: 'a url',
  path: 'a path',
  filename: 'a filename',
  file: 'a file',
};

export const unbounded = (base: Bounds['base']): Bounds => ({
  base,
  min: base === 'number' ? -Infinity : 0,
  max: Infinity,
  integer: false,
  prefix: '',
  suffix: '',
  patterns: [],
  ...(RESOURCE_TYPES.includes(base) && { resource: { type: base as ResourceType } }),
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
  const given = Array.isArray(value.value) ? 'list' : typeof value.value;
  if (!info?.on.includes(base)) {
    const choices = [...RESTRICTIONS].filter(([, { on }]) => on.includes(base)).map(([key]) => key);
    const message = info
      ? `"${name.text}" restricts ${anyOf(info.on.map((each) => NOUNS[each]))}, but this is ${NOUNS[base]}. Choose from: ${choices.join(', ')}.`
      : `Unknown restriction "${name.text}".${suggestOrList(name.text, choices)}`;
    report.error(name, message);
  } else if (given !== info.takes) {
    const fix = info.takes === 'list' ? ` Write [${value.text}].` : '';
    report.error(value, `"${name.text}" takes a ${info.takes}, not a ${given}.${fix}`);
  } else if (name.text.endsWith('Length') && !Number.isInteger(value.value)) {
    report.error(value, `"${name.text}" takes a whole number.`);
  } else {
    return true;
  }
  return false;
}

function restrict(bounds: Bounds, name: Name, literal: Literal, report: Report): void {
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

/** The bounds of one of `BASE_TYPES`, or of a subtype that has been resolved. */
export function boundsOfName(name: string, module: Module): Bounds | undefined {
  if (declaredType(module, name)) return module.subtypes.get(name);
  return BASE_TYPES.includes(name) ? unbounded(name as Bounds['base']) : undefined;
}

export const isText = ({ base }: { base: string }): boolean =>
  ['string', 'url', 'path', 'filename'].includes(base);

/** Adds restrictions to inherited bounds. `contradiction` says why they leave no value. */
export function narrow(
  inherited: Bounds,
  restrictions: Setting[],
  report: Report,
): { bounds: Bounds; contradiction: string | undefined } {
  const bounds = { ...inherited };
  const wellFormed = restrictions.filter((each) => isWellFormed(each, bounds.base, report));
  if (bounds.resource) bounds.resource = narrowResource(bounds.resource, wellFormed, report);
  else for (const { name, value } of wellFormed) restrict(bounds, name, value as Literal, report);
  const reason = whyImpossible(bounds);
  // A parent that no value fits has its own diagnostic.
  return { bounds, contradiction: reason && !whyImpossible(inherited) ? reason : undefined };
}
