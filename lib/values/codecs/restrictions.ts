import * as v from 'valibot';
import { quote } from '../../wire/quote.js';
import { Fault } from '../faults.js';
import type { BoundedShape } from '../shapes/shape.js';

/** Takes only a value of the right kind: valibot prints any other, which can take seconds. */
export type Restrictions = (value: unknown) => Fault | undefined;

// Each message completes "expected ...". valibot's own would quote the value.

/** Lengths come first, so that a pattern never runs on more text than the schema allows. */
function lengthChecks({ min, max, prefix, suffix, patterns = [] }: BoundedShape): v.GenericSchema {
  const checks: v.GenericValidation<string>[] = [];
  if (min) checks.push(v.minLength(min, `a length of at least ${min}`));
  if (max !== undefined) checks.push(v.maxLength(max, `a length of at most ${max}`));
  if (prefix) checks.push(v.startsWith(prefix, `a string that starts with ${quote(prefix)}`));
  if (suffix) checks.push(v.endsWith(suffix, `a string that ends with ${quote(suffix)}`));
  for (const source of patterns)
    checks.push(v.regex(new RegExp(source, 'u'), `a string that matches /${source}/`));
  return v.pipe(v.any(), ...checks);
}

function numberChecks({ min, max, integer }: BoundedShape): v.GenericSchema {
  const checks: v.GenericValidation<number>[] = [];
  if (integer) checks.push(v.integer('an integer'));
  if (min !== undefined) checks.push(v.minValue(min, `at least ${min}`));
  if (max !== undefined) checks.push(v.maxValue(max, `at most ${max}`));
  return v.pipe(v.any(), ...checks);
}

export function restrictionsOf(shape: BoundedShape): Restrictions {
  const checks = shape.base === 'number' ? numberChecks(shape) : lengthChecks(shape);
  const parse = v.safeParser(checks, { abortEarly: true });
  return (value) => {
    const { issues } = parse(value);
    return issues && new Fault(issues[0].message);
  };
}
