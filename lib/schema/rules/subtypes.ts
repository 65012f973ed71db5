import type { Literal, Setting, SubtypeDeclaration } from '../ast.js';
import type { Report } from '../diagnostics.js';
import type { Bounds, Module } from '../model.js';
import { MAX_NESTING } from '../source.js';
import { suggestOrList } from '../suggest.js';
import { BUILT_IN_TYPES, RESTRICTIONS } from '../vocabulary.js';

const unbounded = (base: Bounds['base']): Bounds => ({
  base,
  min: base === 'string' ? 0 : -Infinity,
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
  if (info?.on !== base) {
    const choices = [...RESTRICTIONS].filter(([, { on }]) => on === base).map(([key]) => key);
    const message = info
      ? `"${name.text}" restricts a ${info.on}, but this is a ${base}. Choose from: ${choices.join(', ')}.`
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
  const measure = base === 'string' ? 'Length' : 'Value';
  if (min > max) return `min${measure} ${min} is above max${measure} ${max}`;
  if (integer && Math.ceil(min) > max) return `no integer lies between ${min} and ${max}`;
  if (base === 'string' && Math.max(prefix.length, suffix.length) > max) {
    return `its required text is longer than maxLength ${max}`;
  }
  return undefined;
}

/** Fills `module.subtypes`, parents first. */
export function resolveSubtypes(module: Module, report: Report): void {
  const failed = new Set<string>();
  const path: string[] = [];

  function parentBounds({ name, parent }: SubtypeDeclaration): Bounds | undefined {
    if (parent.text === 'string' || parent.text === 'number') return unbounded(parent.text);
    const declaration = module.declarations.get(parent.text);
    if (path.includes(parent.text)) {
      const cycle = [...path.slice(path.indexOf(parent.text)), parent.text].join(' -> ');
      report.error(parent, `Subtypes form a cycle: ${cycle}. Base one on string or number.`);
    } else if (path.length > MAX_NESTING) {
      report.error(
        parent,
        `Subtypes are nested more than ${MAX_NESTING} levels deep here. Flatten them.`,
      );
    } else if (declaration?.kind === 'subtype') {
      return resolve(declaration);
    } else if (declaration ? declaration.kind !== 'broken' : BUILT_IN_TYPES.has(parent.text)) {
      report.error(
        parent,
        `Subtype "${name.text}" must be based on string, number or another subtype.`,
      );
    }
    return undefined;
  }

  function resolve(subtype: SubtypeDeclaration): Bounds | undefined {
    const { text: name } = subtype.name;
    if (module.subtypes.has(name) || failed.has(name)) return module.subtypes.get(name);
    path.push(name);
    const inherited = parentBounds(subtype);
    path.pop();
    if (!inherited) {
      failed.add(name);
      return undefined;
    }
    const bounds = { ...inherited };
    for (const restriction of subtype.restrictions) {
      if (isWellFormed(restriction, bounds.base, report)) restrict(bounds, restriction, report);
    }
    const reason = whyImpossible(bounds);
    if (reason && !whyImpossible(inherited)) {
      report.error(subtype.name, `No value fits subtype "${name}": ${reason}.`);
    }
    module.subtypes.set(name, bounds);
    return bounds;
  }

  for (const declaration of module.declarations.values()) {
    if (declaration.kind === 'subtype') resolve(declaration);
  }
}
