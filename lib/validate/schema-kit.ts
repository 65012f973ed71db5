// valibot's own object, record and union let through, drop or retry too much, so eipc builds those
// as custom valibot schemas. This is what they share.
import type * as v from 'valibot';

export type Schema = v.GenericSchema;
export type Issue = v.BaseIssue<unknown>;
export type Dataset = { value: unknown; typed?: boolean; issues?: Issue[] };

/** The state of one validation, which valibot hands down as its config. */
export interface Run extends v.Config<Issue> {
  /** Set when the output holds an object of the input's, which its owner could still change. */
  borrows: boolean;
  /** Present while a union tries several branches on one value. */
  trial: Trial | undefined;
}

export interface Trial {
  /** How far the output so far is from the input: dropped fields and filled-in nulls. */
  changes: number;
  results: Map<Schema, Map<object, { dataset: Dataset; changes: number }>>;
}

export const runSchema = (schema: Schema, value: unknown, run: Run): Dataset =>
  schema['~run']({ value }, run);

export function customSchema(
  type: string,
  validate: (dataset: Dataset, run: Run) => Dataset,
): Schema {
  return {
    kind: 'schema',
    type,
    expects: type,
    async: false,
    '~run': validate,
  } as unknown as Schema;
}

export function accept(dataset: Dataset, value: unknown): Dataset {
  dataset.value = value;
  dataset.typed = true;
  return dataset;
}

/**
 * `expected` completes "expected ...". A `schema` issue is about the kind of value, and its
 * message goes on to say which kind came.
 */
export function reject(input: unknown, expected: string, kind: Issue['kind'] = 'schema'): Dataset {
  return { value: input, typed: false, issues: [{ kind, input, message: expected } as Issue] };
}

/** The same failure, seen from the container that holds the value at `keys`. */
export function within(keys: unknown[], { value, issues }: Dataset): Dataset {
  const issue = issues![0]!;
  const path = [...keys.map((key) => ({ key })), ...(issue.path ?? [])];
  return { value, typed: false, issues: [{ ...issue, path } as Issue] };
}

export const kindOf = (value: unknown): string =>
  Object.prototype.toString.call(value).slice(8, -1);

/** Plain objects and instances of an app's classes, but no array, Map, Date or the like. */
export const isFieldHolder = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' &&
  value !== null &&
  (Object.getPrototypeOf(value) === Object.prototype || kindOf(value) === 'Object');
