import type { Member } from '../schema/model.js';
import { quote } from './quote.js';
import type { FieldSchema } from './containers.js';
import {
  isFieldHolder,
  kindOf,
  runSchema,
  type Issue,
  type Run,
  type Schema,
} from './schema-kit.js';
import type { TypeSchemas } from './types.js';

export type Checked<Value = unknown> =
  { ok: true; value: Value; borrows: boolean } | { ok: false; reason: string };

const MAX_PATH_STEPS = 24;

const TOO_DEEP: Checked<never> = {
  ok: false,
  reason: 'validation failed: the value is cyclic or too deep, or one of its getters threw',
};

const newRun = (): Run => ({ abortEarly: true, borrows: false, trial: undefined });

function describeKind(value: unknown): string {
  if (value === null || Number.isNaN(value)) return `${value}`;
  if (Array.isArray(value)) return 'array';
  return typeof value !== 'object' || isFieldHolder(value) ? typeof value : kindOf(value);
}

function formatStep({ key }: { key: unknown }): string {
  if (typeof key === 'number') return `[${key}]`;
  if (typeof key !== 'string') return '[?]';
  return /^[A-Za-z_$][\w$]{0,63}$/.test(key) ? `.${key}` : `[${quote(key)}]`;
}

/** Says where and what kind, never the value: it may be a secret on its way to a log. */
function failure(root: string, { path, kind, message, input }: Issue): Checked<never> {
  const steps = (path ?? []).map(formatStep);
  if (steps.length > MAX_PATH_STEPS)
    steps.splice(MAX_PATH_STEPS / 2, steps.length - MAX_PATH_STEPS, '[...]');
  const got = kind === 'schema' ? `, got ${describeKind(input)}` : '';
  return {
    ok: false,
    reason: `validation failed at ${root}${steps.join('')}: expected ${message}${got}`,
  };
}

/** Validates one member's values. Each output is a copy with just what the schema declares. */
export class MemberValidator {
  private parameters: FieldSchema[] | undefined;
  private result: Schema | undefined;

  constructor(
    private readonly member: Member,
    private readonly types: TypeSchemas,
  ) {}

  /** Gives exactly one value for each declared argument. */
  checkArguments(args: unknown[]): Checked<unknown[]> {
    const parameters = (this.parameters ??= this.types.ofFields(this.member.parameters));
    const run = newRun();
    const output: unknown[] = [];
    try {
      for (const { key, optional, schema } of parameters) {
        const input = args[output.length];
        const result = optional && input === undefined ? undefined : runSchema(schema, input, run);
        if (result?.issues) return failure(key, result.issues[0]!);
        output.push(result?.value);
      }
    } catch {
      return TOO_DEEP;
    }
    return { ok: true, value: output, borrows: run.borrows };
  }

  /** For a result, a store's state or a stream's item. With none declared, the value is dropped. */
  checkResult(input: unknown): Checked {
    const { result: type, kind } = this.member;
    if (!type) return { ok: true, value: undefined, borrows: false };
    const run = newRun();
    try {
      const { issues, value } = runSchema((this.result ??= this.types.of(type)), input, run);
      if (issues)
        return failure(
          kind === 'store' ? 'state' : kind === 'stream' ? 'item' : 'result',
          issues[0]!,
        );
      return { ok: true, value, borrows: run.borrows };
    } catch {
      return TOO_DEEP;
    }
  }
}
