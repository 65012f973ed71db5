import * as v from 'valibot';
import type { Bounds } from '../schema/model.js';
import type { BuiltInType } from '../schema/vocabulary.js';
import { isObject } from '../wire/objects.js';
import { quote } from './quote.js';
import { accept, customSchema, kindOf, reject, type Schema } from './schema-kit.js';

const MAX_LISTED_CHOICES = 8;

// Each valibot message here completes "expected ...". The default ones would quote the value.
export const BUILT_IN_SCHEMAS: Record<BuiltInType, Schema> = {
  string: v.string('string'),
  number: v.number('number'),
  boolean: v.boolean('boolean'),
  null: v.nullish(v.null('null'), null),
  void: v.undefined('no value'),
  unknown: customSchema('unknown', (dataset, run) => {
    const { value } = dataset;
    if (typeof value === 'function' || typeof value === 'symbol')
      return reject(value, 'a value that can be cloned');
    run.borrows ||= isObject(value);
    return accept(dataset, value);
  }),
  bytes: customSchema('bytes', (dataset, run) => {
    if (!ArrayBuffer.isView(dataset.value) || kindOf(dataset.value) !== 'Uint8Array') {
      return reject(dataset.value, 'Uint8Array');
    }
    const bytes = dataset.value as Uint8Array;
    run.borrows = true;
    // Cloning a view sends its whole buffer, and a small Buffer shares one with unrelated data.
    const isWhole =
      bytes.byteLength === bytes.buffer.byteLength && kindOf(bytes.buffer) === 'ArrayBuffer';
    return accept(dataset, isWhole ? bytes : new Uint8Array(bytes));
  }),
  date: v.pipe(
    v.date('a valid Date'),
    v.transform((date) => new Date(date)),
  ),
};

export function describeChoices(choices: readonly unknown[]): string {
  const listed = choices.slice(0, MAX_LISTED_CHOICES).map(quote).join(' | ');
  return choices.length > MAX_LISTED_CHOICES ? `${listed} | ...` : listed;
}

export const literal = (value: string | number | boolean): Schema => v.literal(value, quote(value));

export const enumeration = (values: string[]): Schema =>
  v.picklist(values, describeChoices(values));

/** Lengths come first, so that a pattern never runs on more text than the schema allows. */
function boundedString({ min, max, prefix, suffix, patterns }: Bounds): Schema {
  const checks: v.GenericValidation<string>[] = [];
  if (min > 0) checks.push(v.minLength(min, `a length of at least ${min}`));
  if (max < Infinity) checks.push(v.maxLength(max, `a length of at most ${max}`));
  if (prefix) checks.push(v.startsWith(prefix, `a string that starts with ${quote(prefix)}`));
  if (suffix) checks.push(v.endsWith(suffix, `a string that ends with ${quote(suffix)}`));
  for (const pattern of patterns)
    checks.push(v.regex(pattern, `a string that matches /${pattern.source}/`));
  return v.pipe(v.string('string'), ...checks);
}

function boundedNumber({ min, max, integer }: Bounds): Schema {
  const checks: v.GenericValidation<number>[] = [];
  if (integer) checks.push(v.integer('an integer'));
  if (min > -Infinity) checks.push(v.minValue(min, `at least ${min}`));
  if (max < Infinity) checks.push(v.maxValue(max, `at most ${max}`));
  return v.pipe(v.number('number'), ...checks);
}

export const subtype = (bounds: Bounds): Schema =>
  bounds.base === 'string' ? boundedString(bounds) : boundedNumber(bounds);
