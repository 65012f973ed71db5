// The types that travel as one leaf.
import type { BuiltInType } from '../../schema/vocabulary.js';
import { isObject, kindOf } from '../../wire/objects.js';
import { quote } from '../../wire/quote.js';
import { WORD_BYTES } from '../budget.js';
import { copyOf, isFixedBuffer, type CaptureOptions } from '../capture.js';
import type { Codec, Reader, Writer } from './codec.js';
import { Fault, Misfit, mismatch } from '../faults.js';
import { restrictionsOf, type Restrictions } from './restrictions.js';
import type { BoundedShape } from '../shapes/shape.js';
import { LateLeaf } from './trials.js';

const MAX_LISTED_CHOICES = 8;
/** Views can share a buffer on the wire, but each gets a copy. This much weighs as a small object. */
const BYTES_PER_STEP = 64;

function primitive(
  expected: string,
  accepts: (value: unknown) => boolean,
  restrictions?: Restrictions,
): Codec {
  return {
    write(value, { leaves, budget }) {
      if (!accepts(value)) return mismatch(expected, value);
      budget.chargePrimitive(value);
      // One that breaks a restriction is written too, so that main finds the same fault.
      leaves.push(value);
      return restrictions?.(value);
    },
    read(reader) {
      const value = reader.next();
      if (!accepts(value)) throw mismatch(expected, value);
      reader.budget.chargePrimitive(value);
      const fault = reader.guard && restrictions?.(value);
      if (fault) throw fault;
      return value;
    },
    faultIn: (value) => (accepts(value) ? restrictions?.(value) : new Fault(expected)),
  };
}

const isString = (value: unknown): boolean => typeof value === 'string';
const isNumber = (value: unknown): boolean => typeof value === 'number' && !Number.isNaN(value);

const isUint8Array = (value: unknown): value is Uint8Array =>
  ArrayBuffer.isView(value) && kindOf(value) === 'Uint8Array';

/** Cloning a view sends its whole buffer, and a small Buffer shares one with unrelated data. */
function leafOfBytes(view: Uint8Array, writer: Writer): Uint8Array {
  const { buffer, length } = view;
  const isLent = length === buffer.byteLength && isFixedBuffer(buffer) && writer.borrow?.(buffer);
  return isLent ? new Uint8Array(buffer, 0, length) : new Uint8Array(view);
}

const bytes = (restrictions?: Restrictions): Codec => ({
  write(value, writer) {
    const view = kindOf(value) === 'ArrayBuffer' ? new Uint8Array(value as ArrayBuffer) : value;
    if (!isUint8Array(view)) return mismatch('Uint8Array', value);
    writer.budget.charge(view.length || 1);
    writer.steps?.take(Math.ceil(view.length / BYTES_PER_STEP));
    writer.leaves.push(
      writer.trial ? new LateLeaf(() => leafOfBytes(view, writer)) : leafOfBytes(view, writer),
    );
    return restrictions?.(view);
  },
  read(reader) {
    const view = reader.next();
    if (!isUint8Array(view) || view.length !== view.buffer.byteLength)
      throw mismatch('Uint8Array', view);
    reader.guard?.claim(view.buffer);
    reader.budget.charge(view.length || 1);
    const fault = reader.guard && restrictions?.(view);
    if (fault) throw fault;
    return view;
  },
});

const isValidDate = (value: unknown): value is Date =>
  isObject(value) && kindOf(value) === 'Date' && !Number.isNaN((value as Date).getTime());

const date: Codec = {
  write(value, { leaves, budget }) {
    if (!isValidDate(value)) return mismatch('a valid Date', value);
    budget.charge(WORD_BYTES);
    leaves.push(new Date(value.getTime()));
    return undefined;
  },
  read(reader) {
    const value = reader.next();
    if (!isValidDate(value)) throw mismatch('a valid Date', value);
    reader.budget.charge(WORD_BYTES);
    return new Date(value.getTime());
  },
};

/** Writes a value that no schema describes. */
export function writeOpaque(
  value: unknown,
  writer: Writer,
  options?: CaptureOptions,
): Fault | undefined {
  try {
    writer.leaves.push(writer.capture(value, options));
    return undefined;
  } catch (error) {
    if (error instanceof Fault) return error;
    throw error;
  }
}

/** What main will walk again must be a tree, or a few shared objects could unfold into millions. */
export function readOpaque(reader: Reader, mustBeTree: boolean): unknown {
  const value = reader.next();
  if (value instanceof Misfit) throw mismatch('a value', value);
  reader.guard?.measure(value, mustBeTree);
  return value;
}

const isNullish = (value: unknown): boolean => value === null || value === undefined;

export function nullable(inner: Codec): Codec {
  const absent = primitive('null', isNullish);
  return {
    write: (value, writer) => (isNullish(value) ? absent : inner).write(value, writer),
    read: (reader) =>
      isNullish(reader.peek()) ? (absent.read(reader) ?? null) : inner.read(reader),
  };
}

/**
 * The sender fills a default in, so the receiver checks it like any value. Each use gets a copy,
 * since `unknown` keeps a shared object shared.
 */
export function withDefault(inner: Codec, fallback: unknown): Codec {
  const fresh = (): unknown => (isObject(fallback) ? copyOf(fallback) : fallback);
  return {
    write: (value, writer) => inner.write(value === undefined ? fresh() : value, writer),
    read: inner.read,
  };
}

export const BUILT_IN_CODECS: Record<BuiltInType, Codec> = {
  string: primitive('string', isString),
  number: primitive('number', isNumber),
  boolean: primitive('boolean', (value) => typeof value === 'boolean'),
  null: nullable(primitive('null', isNullish)),
  void: primitive('no value', (value) => value === undefined),
  unknown: { write: writeOpaque, read: (reader) => readOpaque(reader, false) },
  bytes: bytes(),
  date,
  bigint: primitive('bigint', (value) => typeof value === 'bigint'),
};

export function describeChoices(choices: readonly unknown[]): string {
  const listed = choices.slice(0, MAX_LISTED_CHOICES).map(quote).join(' | ');
  return choices.length > MAX_LISTED_CHOICES ? `${listed} | ...` : listed;
}

/** A literal or an enum. */
export function choice(values: readonly unknown[]): Codec {
  const allowed = new Set(values);
  return primitive(describeChoices(values), (value) => allowed.has(value));
}

export function bounded(shape: BoundedShape): Codec {
  const restrictions = restrictionsOf(shape);
  if (shape.base === 'bytes') return bytes(restrictions);
  return primitive(shape.base, shape.base === 'string' ? isString : isNumber, restrictions);
}
