// Arrays, tuples and records. None gives room to a length that a message only claims.
import { isCount, put, type Fields } from '../../wire/objects.js';
import type { Codec } from './codec.js';
import { Fault, HOLE, isFieldHolder, mismatch, thrownWithin } from '../faults.js';
import { restrictionsOf } from './restrictions.js';
import type { BoundedShape } from '../shapes/shape.js';

type CheckLength = (length: number) => Fault | undefined;

function list(codecAt: (index: number) => Codec, checkLength?: CheckLength): Codec {
  return {
    faultIn: ({ length }: unknown[]) => checkLength?.(length),
    write(value, writer) {
      if (!Array.isArray(value)) return mismatch('array', value);
      const { length } = value;
      const { steps } = writer;
      writer.budget.enter(length);
      writer.leaves.push(length);
      const wrongLength = checkLength?.(length);
      if (wrongLength) return wrongLength;
      for (let at = 0; at < length; at++) {
        steps?.take();
        const item: unknown = value[at];
        const isHole = item === undefined && !(at in value);
        const fault = isHole ? new Fault('an item', HOLE) : codecAt(at).write(item, writer);
        if (fault) return fault.within(at);
      }
      writer.budget.leave();
      return undefined;
    },
    read(reader) {
      const length = reader.next();
      if (!isCount(length)) throw mismatch('array', length);
      reader.budget.enter(length);
      const wrongLength = checkLength?.(length);
      if (wrongLength) throw wrongLength;
      const output: unknown[] = [];
      try {
        while (output.length < length) output.push(codecAt(output.length).read(reader));
      } catch (error) {
        throw thrownWithin(output.length, error);
      }
      reader.budget.leave();
      return output;
    },
  };
}

export function array(items: Codec, bounds?: BoundedShape): Codec {
  const restrictions = bounds && restrictionsOf(bounds);
  return list(() => items, restrictions && ((length) => restrictions({ length })));
}

export function tuple(items: Codec[]): Codec {
  const wrongLength = new Fault(`a length of exactly ${items.length}`);
  return list(
    (index) => items[index]!,
    (length) => (length === items.length ? undefined : wrongLength),
  );
}

/** With a type for its keys, each may be absent, and `undefined` counts as absent. */
export function record(values: Codec, keyType?: Codec): Codec {
  const checkKey = (key: string): Fault | undefined => {
    const fault = keyType?.faultIn!(key as never);
    return fault && new Fault(`${fault.expected} as the key`).within(key);
  };
  const keysOf = (holder: Fields): string[] =>
    keyType ? Object.keys(holder).filter((key) => holder[key] !== undefined) : Object.keys(holder);
  return {
    faultIn: keyType && ((holder: Fields) => keysOf(holder).map(checkKey).find(Boolean)),
    write(value, writer) {
      if (!isFieldHolder(value)) return mismatch('object', value);
      const keys = keysOf(value);
      // Keys whose value is undefined had to be looked at too.
      writer.steps?.take(Object.keys(value).length);
      writer.budget.enter(keys.length);
      writer.leaves.push(keys.length);
      for (const key of keys) {
        writer.budget.chargeKey(key);
        writer.leaves.push(key);
        const fault = checkKey(key) ?? values.write(value[key], writer)?.within(key);
        if (fault) return fault;
      }
      writer.budget.leave();
      return undefined;
    },
    read(reader) {
      const count = reader.next();
      if (!isCount(count)) throw mismatch('object', count);
      reader.budget.enter(count);
      const output: Fields = {};
      for (let at = 0; at < count; at++) {
        const key = reader.next();
        if (typeof key !== 'string') throw mismatch('a key', key);
        reader.budget.chargeKey(key);
        const wrongKey = checkKey(key);
        if (wrongKey) throw wrongKey;
        try {
          put(output, key, values.read(reader));
        } catch (error) {
          throw thrownWithin(key, error);
        }
      }
      reader.budget.leave();
      return output;
    },
  };
}
