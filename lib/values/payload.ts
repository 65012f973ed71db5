import type { Body, Encoded } from '../wire/messages.js';
import { Budget, NO_LIMITS, TooLarge } from './budget.js';
import { Capture, type CaptureOptions } from './capture.js';
import { Reader, type Writer } from './codecs/codec.js';
import type { CodecCatalogue } from './codecs/catalogue.js';
import { BUILT_IN_CODECS } from './codecs/leaves.js';
import { CLONEABLE, placeOf, thrownWithin, type Fault } from './faults.js';
import type { FieldShape, Shape, SizeLimits } from './shapes/shape.js';
import type { FieldCodec } from './codecs/structures.js';

/** A result as a list of values: none, where the member declares none. */
export const resultFields = (key: string, shape: Shape | undefined): FieldShape[] =>
  shape === undefined ? [] : [{ key, shape }];

/** A failure's one value is a `WireError`. Main may check its data, so it travels as references do. */
export const FAILURE_FIELDS = resultFields('error', { kind: 'reference', name: 'error' });

/** Writes one message. */
export class MessageWriter implements Writer {
  readonly leaves: unknown[] = [];
  readonly budget: Budget;
  trial: Writer['trial'];
  #capture: Capture | undefined;
  #lent: Set<unknown> | undefined;

  constructor(
    limits: SizeLimits,
    readonly references: Writer['references'],
  ) {
    this.budget = new Budget(limits);
  }

  get encoded(): Encoded {
    const { bytes, padding } = this.budget;
    return { leaves: this.leaves, bytes: bytes + padding, lent: this.#lent };
  }

  capture(value: unknown, options?: CaptureOptions): unknown {
    return (this.#capture ??= new Capture(this.budget)).of(value, options);
  }

  /** Once only, since the receiver must get two values where two were sent. */
  borrow(buffer: ArrayBufferLike): boolean {
    if (this.#lent?.has(buffer)) return false;
    (this.#lent ??= new Set()).add(buffer);
    return true;
  }
}

/** The values of one message: a member's arguments, or its result. Extra ones are left out. */
export class Payload {
  readonly #fields: FieldCodec[];

  constructor(fields: FieldShape[], codecs: CodecCatalogue) {
    this.#fields = codecs.ofFields(fields);
  }

  get isEmpty(): boolean {
    return this.#fields.length === 0;
  }

  write(values: readonly unknown[], writer: Writer): Fault | undefined {
    let at = 0;
    for (const { key, optional, codec } of this.#fields) {
      const value = values[at++];
      const isAbsent = optional && value === undefined;
      const fault = (isAbsent ? BUILT_IN_CODECS.void : codec).write(value, writer);
      if (fault) return fault.within(key);
    }
    return undefined;
  }

  read(reader: Reader): unknown[] {
    const values: unknown[] = [];
    for (const { key, optional, codec } of this.#fields) {
      try {
        const isAbsent = optional && reader.peek() === undefined;
        values.push((isAbsent ? BUILT_IN_CODECS.void : codec).read(reader));
      } catch (error) {
        throw thrownWithin(key, error);
      }
    }
    return values;
  }

  /** For leaves that main wrote. */
  readTrusted(body: Body): unknown[] {
    return this.read(new Reader(body, new Budget(NO_LIMITS)));
  }

  /**
   * For a page. Values that do not fit are sent as far as they do, after a first leaf that says
   * what came next or which limit was passed, so that main alone words and reports every refusal.
   * Throws for a value that cannot be cloned.
   */
  writeForMain(values: readonly unknown[], limits: SizeLimits): Encoded {
    const writer = new MessageWriter(limits, 'leftToMain');
    const { leaves } = writer;
    leaves.push(null);
    let fault: Fault | undefined;
    try {
      fault = this.write(values, writer);
    } catch (error) {
      if (error instanceof TooLarge) return { leaves: [error.limit], bytes: 0 };
      throw error;
    }
    if (fault?.expected === CLONEABLE) throw new TypeError(`${fault.got} at ${placeOf(fault)}`);
    if (fault) leaves[0] = fault.got ?? 'nothing';
    return writer.encoded;
  }
}
