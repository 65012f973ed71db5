import { isObject, isThenable } from '../wire/objects.js';
import { accept, customSchema, reject, within, type Schema } from './schema-kit.js';

type Path = readonly (PropertyKey | { key: unknown })[];

interface Outcome {
  value?: unknown;
  issues?: readonly { path?: Path }[];
}

interface ForeignSchema {
  '~standard'?: { validate(value: unknown): unknown };
  safeParse?(value: unknown): unknown;
  async?: unknown;
}

const ASYNCHRONOUS =
  'is asynchronous, but values are validated synchronously. Move that check into the implementation';

/** Why something cannot serve as a `zod_reference`, if so. */
export function whyUnusable(candidate: unknown): string | undefined {
  const schema = candidate as ForeignSchema | undefined;
  if (schema === undefined) return 'is missing';
  if (schema?.async === true) return ASYNCHRONOUS;
  const isSchema = typeof (schema?.['~standard']?.validate ?? schema?.safeParse) === 'function';
  return isSchema ? undefined : 'is neither a Standard Schema nor an object with safeParse';
}

function parse(schema: ForeignSchema, input: unknown): Outcome | PromiseLike<unknown> {
  if (schema['~standard']) return schema['~standard'].validate(input) as Outcome;
  const result = schema.safeParse!(input) as { success: boolean; data?: unknown; error?: Outcome };
  if (isThenable(result)) return result;
  if (result.success !== true) return { issues: result.error?.issues ?? [] };
  return { value: 'data' in result ? result.data : input };
}

/** Only the path of a foreign issue is kept, since its message may quote the value. */
export function reference(name: string, schema: unknown): Schema {
  return customSchema('reference', (dataset, run) => {
    const input = dataset.value;
    let outcome: ReturnType<typeof parse>;
    try {
      outcome = parse(schema as ForeignSchema, input);
    } catch {
      return reject(input, `a valid ${name} (its schema threw)`, 'validation');
    }
    if (isThenable(outcome)) {
      outcome.then(undefined, () => {});
      return reject(
        input,
        `a verdict on ${name}, whose schema threw or ${ASYNCHRONOUS}`,
        'validation',
      );
    }
    if (outcome.issues) {
      const keys = Array.from(outcome.issues[0]?.path ?? [], (step) =>
        isObject(step) ? step.key : step,
      );
      return within(keys, reject(input, `a valid ${name}`, 'validation'));
    }
    run.borrows ||= isObject(outcome.value);
    return accept(dataset, outcome.value);
  });
}
