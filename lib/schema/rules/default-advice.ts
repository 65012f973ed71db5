// Why a default does not fit, and what to write in its place.
import type { DefaultNode, Field } from '../ast.js';
import type { Bounds, ResourceRule } from '../model.js';
import { endingOf, hasExtension, whyNoFilename } from '../resources/file-names.js';
import { readUrl } from '../resources/urls.js';
import { anyOf } from '../suggest.js';
import { isText } from './bounds.js';
import type { Shape } from './shapes.js';

const MAX_LISTED_CHOICES = 8;

export const isRequired = (field: Field): boolean => !field.optional && !field.default;

export function hasBase(written: DefaultNode, bounds: Bounds): boolean {
  const base = isText(bounds) ? 'string' : bounds.base;
  if (written.kind === 'literal') return typeof written.value === base;
  return written.kind === 'emptyArray' && base === 'array';
}

/** What lies in a scope is known only when a call is made. */
function whyNoDefault(text: string, rule: ResourceRule): string | undefined {
  if (rule.type === 'path') {
    if (!hasExtension(text, rule)) return `its type, which needs a path${endingOf(rule)}`;
    return text === '' ? 'its type, which needs a path such as "."' : undefined;
  }
  const expected = rule.type === 'url' ? readUrl(text, rule) : whyNoFilename(text, rule);
  return typeof expected === 'string' ? `its type, which needs ${expected}` : undefined;
}

/** The restriction that a default of the right base breaks. */
export function whyOutside(written: DefaultNode, bounds: Bounds): string | undefined {
  const { min, max, integer, prefix, suffix, patterns, resource } = bounds;
  const value = written.kind === 'literal' ? written.value : undefined;
  if (typeof value === 'number') {
    if (value < min) return `minValue: ${min}`;
    if (value > max) return `maxValue: ${max}`;
    return integer && !Number.isInteger(value) ? 'integer: true' : undefined;
  }
  const length = typeof value === 'string' ? value.length : 0;
  if (length < min) return `minLength: ${min}`;
  if (length > max) return `maxLength: ${max}`;
  if (typeof value !== 'string') return undefined;
  if (resource) return whyNoDefault(value, resource);
  if (!value.startsWith(prefix)) return `startsWith: ${JSON.stringify(prefix)}`;
  if (!value.endsWith(suffix)) return `endsWith: ${JSON.stringify(suffix)}`;
  const unmatched = patterns.find((pattern) => !pattern.test(value));
  return unmatched && `pattern: "${unmatched.source}"`;
}

function choicesFor(shape: Shape): string[] {
  switch (shape.kind) {
    case 'value':
      return [JSON.stringify(shape.value)];
    case 'options':
      return shape.options.map(({ name }) => name.text);
    case 'bounded':
      if (isText(shape.bounds)) return ['a string in quotes'];
      return [shape.bounds.base === 'number' ? 'a number' : '[]'];
    case 'anything':
      return ['a string in quotes', 'a number', 'true', 'false', 'null', '[]', '{}'];
    case 'record':
      return ['{}'];
    case 'fields':
      return shape.fields.some(isRequired) ? [] : ['{}'];
    default:
      return [];
  }
}

/** For a default of the right kind, which fails on a detail. */
function nearMiss(written: DefaultNode, shape: Shape): string | undefined {
  if (shape.kind === 'bounded' && hasBase(written, shape.bounds))
    return `This default breaks ${whyOutside(written, shape.bounds)}. Change one of the two.`;
  if (shape.kind !== 'fields' || written.kind !== 'emptyObject') return undefined;
  const { text } = shape.fields.find(isRequired)!.name;
  return `This default lacks the field "${text}". Give that field a default, or make it optional.`;
}

export function adviseOnDefault(name: string, written: DefaultNode, shapes: Shape[]): string {
  const detail = shapes.map((shape) => nearMiss(written, shape)).find(Boolean);
  if (detail) return detail;
  const choices = [...new Set(shapes.flatMap(choicesFor))];
  if (choices.length > MAX_LISTED_CHOICES) choices.splice(MAX_LISTED_CHOICES, Infinity, 'the like');
  if (choices.length > 0) return `This default does not fit "${name}". Write ${anyOf(choices)}.`;
  return shapes.some(({ kind }) => kind === 'reference')
    ? `A default cannot be checked against a reference. Make "${name}" optional instead.`
    : `No default can be written for the type of "${name}". Make it optional instead.`;
}
