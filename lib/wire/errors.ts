import type { DeclaredCode, ErrorData, SentErrorData } from './modules.js';
import { define, isObject, type Fields } from './objects.js';

/** The codes of the errors that eipc itself raises. */
export type EipcErrorCode =
  | 'DENIED'
  | 'NOT_EXPOSED'
  | 'INVALID_ARGUMENT'
  | 'INVALID_RESULT'
  | 'NOT_IMPLEMENTED'
  | 'NO_IMPLEMENTATION'
  | 'TOO_LARGE'
  | 'RATE_LIMITED'
  | 'CANCELLED'
  | 'TIMEOUT'
  | 'GONE';

const BRAND = Symbol.for('eipc.error');
/** On an error with which eipc itself has refused what its caller passed. */
const BLAMES_CALLER = Symbol.for('eipc.blamesCaller');

type AnyCode = EipcErrorCode | DeclaredCode | (string & {});

/** A declared error must be given its data, unless every field of that may be absent. */
type OptionsWith<Data> =
  Record<never, never> extends Data
    ? [options?: { data?: Data; cause?: unknown }]
    : [options: { data: Data; cause?: unknown }];

/** A table, since a conditional type would refuse a code whose own type is generic. */
type OptionsByCode = { [Code in DeclaredCode]: OptionsWith<SentErrorData<Code>> } & {
  [code: string]: [options?: { data?: unknown; cause?: unknown }];
};

type ErrorOptions<Code extends string> = OptionsByCode[string extends Code ? string : Code];

/** An error whose `code` and `data` reach the other process. */
export class EipcError<Code extends AnyCode = string> extends Error {
  override name = 'EipcError';
  declare readonly code: EipcErrorCode | (string & {});
  declare readonly data?: unknown;

  constructor(code: Code, message: string, ...options: ErrorOptions<Code>);
  constructor(code: string, message: string, options?: { data?: unknown; cause?: unknown }) {
    super(message, options);
    this.code = code;
    if (options?.data !== undefined) this.data = options.data;
    Object.defineProperty(this, BRAND, { value: true });
  }

  // Each entry point has its own copy of this class.
  static override [Symbol.hasInstance](value: unknown): boolean {
    return this === EipcError
      ? isObject(value) && BRAND in value
      : Object.prototype.isPrototypeOf.call(this.prototype, value as object);
  }
}

/** Whether a caught value is an `EipcError` with this code. A declared error's data is then typed. */
export function isError<Code extends AnyCode>(
  error: unknown,
  code: Code,
): error is EipcError & { code: Code; data: ErrorData<Code> } {
  return error instanceof EipcError && error.code === code;
}

export interface WireError {
  name?: string;
  message: string;
  code?: string;
  data?: unknown;
  isEipcError?: boolean;
  /** The receiver puts the member's name in front, since a denied page is told no names. */
  needsLabel?: boolean;
}

const textOrNothing = (value: unknown): string | undefined =>
  typeof value === 'string' ? value : undefined;

/** What may cross of a thrown value: never its stack, its cause or other properties. */
export function toWireError(thrown: unknown): WireError {
  if (!isObject(thrown))
    return { message: typeof thrown === 'function' ? 'Unknown error' : String(thrown) };
  const { name, message, code, data } = thrown as Fields;
  const isEipcError = thrown instanceof EipcError;
  return {
    name: textOrNothing(name),
    message: textOrNothing(message) ?? 'Unknown error',
    code: textOrNothing(code),
    data: isEipcError ? data : undefined,
    isEipcError,
  };
}

export function fromWireError(wire: WireError, label: string): Error {
  const text = textOrNothing(wire.message) ?? 'Unknown error';
  const message = wire.needsLabel ? `${label}: ${text}` : text;
  const code = textOrNothing(wire.code);
  const error =
    code !== undefined && wire.isEipcError
      ? new EipcError(code, message, { data: wire.data })
      : Object.assign(new Error(message), code !== undefined && { code });
  if (wire.needsLabel && (code === 'INVALID_ARGUMENT' || code === 'TOO_LARGE'))
    Object.defineProperty(error, BLAMES_CALLER, { value: true });
  return define(error, 'name', textOrNothing(wire.name) ?? error.name);
}

/**
 * Gives the reason for an `INVALID_RESULT`, if an implementation has let through eipc's refusal of its own
 * arguments. Under its first code, that error would blame the implementation's caller.
 */
export const ownMistakeIn = (thrown: unknown): string | undefined =>
  isObject(thrown) && BLAMES_CALLER in thrown
    ? `its implementation passed an invalid value to ${(thrown as unknown as Error).message}`
    : undefined;

/** A failure raised by eipc, in the form that crosses. */
export const libraryError = (code: EipcErrorCode, message: string): WireError => ({
  message,
  code,
  isEipcError: true,
  needsLabel: true,
});

export const PROCESS_ENDED = libraryError('GONE', 'the utility process has ended');
