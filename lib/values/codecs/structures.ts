import { isCount, isOrdinaryKey, isPlainObject, put, type Fields } from '../../wire/objects.js';
import type { Codec, Reader } from './codec.js';
import { isFieldHolder, mismatch, thrownWithin } from '../faults.js';

export interface FieldCodec {
  key: string;
  optional: boolean;
  codec: Codec;
}

/** As many bits as V8 keeps in a small integer. */
const FIELDS_PER_MASK = 30;
/**
 * A value that was checked before has a branch that takes it as it is, and must not pass to an
 * earlier one that would fill a field in. This never adds up to a dropped field.
 */
const FILLED_FIELD_COST = 2 ** -24;

/** Reads a field, a class's getter included, but not what every object inherits. */
export const readField = (holder: Fields, key: string): unknown =>
  key in Object.prototype && !Object.hasOwn(holder, key) ? undefined : holder[key];

function gettersOf(instance: object): string[] {
  const prototype: unknown = Object.getPrototypeOf(instance);
  if (isPlainObject(instance) || !prototype) return [];
  const own = Object.entries(Object.getOwnPropertyDescriptors(prototype));
  return own.flatMap(([key, { get }]) => (get ? [key] : [])).concat(gettersOf(prototype));
}

/** How many of the holder's fields are not among those declared. */
export function countDropped(
  holder: Fields,
  declared: Set<string>,
  keys = Object.keys(holder),
): number {
  let count = 0;
  for (const key of keys) if (!declared.has(key) && holder[key] !== undefined) count++;
  for (const key of gettersOf(holder)) if (!declared.has(key)) count++;
  return count;
}

function readMask(reader: Reader): number {
  const mask = reader.next();
  if (!isCount(mask)) throw mismatch('object', mask);
  return mask;
}

/** Reads the declared fields of whatever holds them, and builds a plain object with just those. */
export function structure(declared: FieldCodec[]): Codec {
  const keys = new Set(declared.map(({ key }) => key));
  const fields = declared.map(({ key, optional, codec }, index) => ({
    // A key that was once a property name is interned, and so much faster to look up.
    key: Object.keys({ [key]: true })[0]!,
    optional,
    codec,
    isOrdinary: isOrdinaryKey(key),
    bit: 1 << (index % FIELDS_PER_MASK),
    startsMask: index > 0 && index % FIELDS_PER_MASK === 0,
  }));
  return {
    write(holder, writer) {
      if (!isFieldHolder(holder)) return mismatch('object', holder);
      const { leaves, budget, trial, steps } = writer;
      budget.enter();
      let maskAt = leaves.push(0) - 1;
      for (const { key, optional, codec, isOrdinary, bit, startsMask } of fields) {
        steps?.take();
        if (startsMask) maskAt = leaves.push(0) - 1;
        const value = isOrdinary ? holder[key] : readField(holder, key);
        if (value === undefined && (optional || !Object.hasOwn(holder, key))) {
          (leaves[maskAt] as number) |= bit;
          if (optional) continue;
          if (trial && writer.references === 'alreadyRun') trial.changes += FILLED_FIELD_COST;
        } else {
          budget.bytes += key.length;
        }
        const fault = codec.write(value, writer);
        if (fault) return fault.within(key);
      }
      if (trial) {
        const held = Object.keys(holder);
        steps?.take(held.length);
        trial.work += held.length;
        trial.changes += countDropped(holder, keys, held);
      }
      budget.leave();
      return undefined;
    },
    read(reader) {
      let mask = readMask(reader);
      const { budget } = reader;
      budget.enter();
      const output: Fields = {};
      for (const { key, optional, codec, isOrdinary, bit, startsMask } of fields) {
        if (startsMask) mask = readMask(reader);
        const isAbsent = (mask & bit) !== 0;
        if (isAbsent && optional) continue;
        if (!isAbsent) budget.bytes += key.length;
        let value: unknown;
        try {
          value = codec.read(reader);
        } catch (error) {
          throw thrownWithin(key, error);
        }
        if (isAbsent && value === undefined) continue;
        if (isOrdinary) output[key] = value;
        else put(output, key, value);
      }
      budget.leave();
      return output;
    },
  };
}
