// A file travels as its name, type and size, and a ticket that stands for its path.
import { kindOf } from '../../wire/objects.js';
import { mismatch } from '../faults.js';
import type { Codec } from './codec.js';
import { tuple } from './containers.js';
import { BUILT_IN_CODECS } from './leaves.js';

export type TicketFor = (file: File) => number | null;

const { string, number, unknown } = BUILT_IN_CODECS;

export const fileParts = (): Codec => tuple([string, string, number, unknown]);

export function file(ticketFor: TicketFor = () => null): Codec {
  const parts = fileParts();
  return {
    write(value, writer) {
      if (kindOf(value) !== 'File') return mismatch('File', value);
      const { name, type, size } = value as File;
      return parts.write([name, type, size, ticketFor(value as File)], writer);
    },
    read(reader) {
      // Where the page met something else, its name stands in the place of the parts' count.
      if (typeof reader.peek() !== 'number') throw mismatch('File', reader.next());
      return parts.read(reader);
    },
  };
}
