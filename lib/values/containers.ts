// Arrays and records. Neither gives room to a length that a message only claims.
import { isCount, put, type Fields } from '../wire/objects.js';
import type { Codec } from './codec.js';
import { Fault, HOLE, isFieldHolder, mismatch, thrownWithin } from './faults.js';

export function array(items: Codec): Codec {
  return {
    write(value, writer) {
      if (!Array.isArray(value)) return mismatch('array', value);
      const { length } = value;
      writer.budget.enter(length);
      writer.leaves.push(length);
      for (let at = 0; at < length; at++) {
        const item: unknown = value[at];
        const isHole = item === undefined && !(at in value);
        const fault = isHole ? new Fault('an item', HOLE) : items.write(item, writer);
        if (fault) return fault.within(at);
      }
      writer.budget.leave();
      return undefined;
    },
    read(reader) {
      const length = reader.next();
      if (!isCount(length)) throw mismatch('array', length);
      reader.budget.enter(length);
      const output: unknown[] = [];
      try {
        while (output.length < length) output.push(items.read(reader));
      } catch (error) {
        throw thrownWithin(output.length, error);
      }
      reader.budget.leave();
      return output;
    },
  };
}

export function record(values: Codec): Codec {
  return {
    write(value, writer) {
      if (!isFieldHolder(value)) return mismatch('object', value);
      const keys = Object.keys(value);
      writer.budget.enter(keys.length);
      writer.leaves.push(keys.length);
      for (const key of keys) {
        writer.budget.charge(key.length, 0);
        writer.leaves.push(key);
        const fault = values.write(value[key], writer);
        if (fault) return fault.within(key);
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
        reader.budget.charge(key.length, 0);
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
