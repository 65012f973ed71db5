import { put, type Fields } from '../wire/objects.js';
import {
  accept,
  customSchema,
  isFieldHolder,
  reject,
  runSchema,
  within,
  type Schema,
} from './schema-kit.js';

export interface FieldSchema {
  key: string;
  optional: boolean;
  schema: Schema;
}

/** In a union, losing a field is worse than any number of absent fields becoming null. */
const FILLED_FIELD_COST = 2 ** -24;

/** Reads a field, a class's getter included, but not what every object inherits. */
export const readField = (input: Fields, key: string, isInheritedName: boolean): unknown =>
  isInheritedName && !Object.hasOwn(input, key) ? undefined : input[key];

function changesBetween(input: Fields, output: Fields): number {
  const dropped = Object.keys(input).filter(
    (key) => input[key] !== undefined && !Object.hasOwn(output, key),
  );
  const filled = Object.keys(output).filter((key) => !Object.hasOwn(input, key));
  return dropped.length + filled.length * FILLED_FIELD_COST;
}

/** Gives a new object with just the declared fields. */
export function structure(declared: FieldSchema[]): Schema {
  const fields = declared.map(({ key, optional, schema }) => ({
    // A key that was once a property name is interned, and so much faster to look up.
    key: Object.keys({ [key]: true })[0]!,
    optional,
    schema,
    isInheritedName: key in Object.prototype,
  }));
  return customSchema('structure', (dataset, run) => {
    const input = dataset.value;
    if (!isFieldHolder(input)) return reject(input, 'object');
    const output: Fields = {};
    for (const { key, optional, schema, isInheritedName } of fields) {
      const value = readField(input, key, isInheritedName);
      if (optional && value === undefined) continue;
      const result = runSchema(schema, value, run);
      if (result.issues) return within([key], result);
      if (result.value !== undefined || Object.hasOwn(input, key)) put(output, key, result.value);
    }
    if (run.trial) run.trial.changes += changesBetween(input, output);
    return accept(dataset, output);
  });
}

export function record(values: Schema): Schema {
  return customSchema('record', (dataset, run) => {
    const input = dataset.value;
    if (!isFieldHolder(input)) return reject(input, 'object');
    const output: Fields = {};
    for (const key of Object.keys(input)) {
      const result = runSchema(values, input[key], run);
      if (result.issues) return within([key], result);
      put(output, key, result.value);
    }
    return accept(dataset, output);
  });
}

export function array(items: Schema): Schema {
  return customSchema('array', (dataset, run) => {
    const input = dataset.value;
    if (!Array.isArray(input)) return reject(input, 'array');
    const output: unknown[] = [];
    for (let index = 0; index < input.length; index++) {
      const item: unknown = input[index];
      const isHole = item === undefined && !(index in input);
      const result = isHole
        ? reject(item, 'an item, not a hole', 'validation')
        : runSchema(items, item, run);
      if (result.issues) return within([index], result);
      output.push(result.value);
    }
    return accept(dataset, output);
  });
}
