import { isObject, isThenable, kindOf } from '../../wire/objects.js';
import { Fault } from '../faults.js';

type Path = readonly (PropertyKey | { key: unknown })[];

interface Outcome {
  value?: unknown;
  issues?: readonly { path?: Path }[];
}

interface ForeignSchema {
  '~standard'?: { vendor?: string; validate(value: unknown): unknown };
  safeParse?(value: unknown): unknown;
  async?: unknown;
}

const ASYNCHRONOUS =
  'is asynchronous, but values are validated synchronously. Move that check into the implementation';

/** Why something cannot serve as a `zod_reference`, if so. */
export function whyUnusable(candidate: unknown): string | undefined {
  const schema = candidate as ForeignSchema | undefined;
  if (schema === undefined) return 'is missing';
  const standard = schema?.['~standard'];
  // Yup's says so in no other way, and a build for an older target hides its `async`.
  const isAlwaysAsync =
    standard?.vendor === 'yup' ||
    kindOf(standard?.validate ?? schema?.safeParse) === 'AsyncFunction';
  if (schema?.async === true || isAlwaysAsync) return ASYNCHRONOUS;
  const isSchema = typeof (standard?.validate ?? schema?.safeParse) === 'function';
  return isSchema ? undefined : 'is neither a Standard Schema nor an object with safeParse';
}

/** Through `~standard`, one throw that says "encountered" makes it asynchronous for good. */
const isZod3 = (schema: ForeignSchema): boolean =>
  schema['~standard']?.vendor === 'zod' && !('_zod' in schema) && 'safeParse' in schema;

function parse(schema: ForeignSchema, input: unknown): Outcome | PromiseLike<unknown> {
  if (schema['~standard'] && !isZod3(schema)) return schema['~standard'].validate(input) as Outcome;
  const result = schema.safeParse!(input) as { success: boolean; data?: unknown; error?: Outcome };
  if (isThenable(result)) return result;
  if (result.success !== true) return { issues: result.error?.issues ?? [] };
  return { value: 'data' in result ? result.data : input };
}

const noVerdict = (name: string): Fault =>
  new Fault(`a verdict on ${name}, whose schema threw or ${ASYNCHRONOUS}`);

/** Only the path of a foreign issue is kept, since its message may quote the value. */
export function runReference(
  name: string,
  schema: unknown,
  input: unknown,
): { value: unknown } | Fault {
  let outcome: ReturnType<typeof parse>;
  try {
    outcome = parse(schema as ForeignSchema, input);
  } catch {
    // Zod 3 also throws when it meets an asynchronous check.
    if (isZod3(schema as ForeignSchema)) return noVerdict(name);
    return new Fault(`a valid ${name} (its schema threw)`);
  }
  if (isThenable(outcome)) {
    outcome.then(undefined, () => {});
    return noVerdict(name);
  }
  if (!outcome.issues) return { value: outcome.value };
  return Array.from(outcome.issues[0]?.path ?? []).reduceRight(
    (fault, step) => fault.within(isObject(step) ? step.key : step),
    new Fault(`a valid ${name}`),
  );
}
