// A value travels as a flat run of leaves, in the order of its type:
//
//   a primitive, bytes, date, unknown, reference   the value itself
//   T?          null, or a T
//   T[], tuple  the length, then each item
//   record      the number of keys, then each key and its value
//   structure   a bit for each field that is absent, then the fields
//   union       the number of the branch, then that branch; or else a mark, the value and padding
//
// Every value takes at least one leaf, so what a message builds is in proportion to what was sent.
import type { ResourceRule } from '../../schema/model.js';
import type { Body } from '../../wire/messages.js';
import type { Budget } from '../budget.js';
import type { CaptureOptions } from '../capture.js';
import { Fault, Misfit } from '../faults.js';
import type { Steps } from '../steps.js';

export interface Codec {
  /** On a fault, the leaves end where the value that does not fit would start. */
  write(value: unknown, writer: Writer): Fault | undefined;
  /** Throws the first `Fault`. */
  read(reader: Reader): unknown;
  /** What is wrong with a value of the right kind, whatever its parts hold. */
  faultIn?: ((value: never) => Fault | undefined) | undefined;
}

/** What a branch of a union, or a part of it, came to. */
export interface Attempt {
  fault: Fault | undefined;
  leaves: unknown[];
  changes: number;
  bytes: number;
  values: number;
  depth: number;
  steps: number;
}

/** The state of a union that is trying its branches on one value. */
export interface Trial {
  /** How far what is written is from the value: mostly, the fields that were dropped. */
  changes: number;
  /** Steps taken that are no longer in the budget. */
  work: number;
  known?: Map<Codec, Map<unknown, Attempt>>;
}

export interface Writer {
  readonly leaves: unknown[];
  readonly budget: Budget;
  /** Gives the leaf for a value that no schema describes. */
  capture(value: unknown, options?: CaptureOptions): unknown;
  /** Whether the leaves may hold this buffer of the app's rather than a copy. */
  borrow?(buffer: ArrayBufferLike): boolean;
  /**
   * The page cannot run references, and main must not run one on its own output. They are assumed
   * to pass while the page rehearses a choice of main's.
   */
  readonly references: 'run' | 'leftToMain' | 'assumed' | 'alreadyRun';
  trial?: Trial | undefined;
  readonly steps?: Steps;
}

/** What main adds to a reader, since a page can send any leaves. */
export interface Guard {
  /** Charges a value that no schema describes. */
  measure(value: unknown, mustBeTree: boolean): void;
  /** Refuses a buffer that is not fixed, or that the packet has used before. */
  claim(buffer: ArrayBufferLike): void;
  /** For the values whose union main has to choose a branch for. */
  readonly choiceBudget: Budget;
}

/** Gives what an implementation gets for a path, a URL, a name or a file. Throws a `Fault`. */
export type Judge = (rule: ResourceRule, sent: unknown) => unknown;

const NOTHING = new Misfit('nothing');
export const WELL_FORMED = 'a well-formed message';

export class Reader {
  /** Absent where the values are on their way out, or have been judged. */
  declare judge?: Judge | undefined;
  #at: number;
  readonly #leaves: readonly unknown[];
  readonly #end: number;

  constructor(
    { leaves, start, end }: Body,
    readonly budget: Budget,
    /** Absent where the leaves are main's own, and so already valid. */
    readonly guard?: Guard,
    /** What stands past the last leaf. */
    private readonly misfit = NOTHING,
  ) {
    this.#leaves = leaves;
    this.#at = start;
    this.#end = end;
  }

  get isDone(): boolean {
    return this.#at >= this.#end;
  }

  peek(): unknown {
    if (this.isDone) return this.misfit;
    const leaf = this.#leaves[this.#at];
    // A hole costs the sender nothing.
    if (leaf === undefined && !(this.#at in this.#leaves)) throw new Fault(WELL_FORMED);
    return leaf;
  }

  next(): unknown {
    const leaf = this.peek();
    this.#at++;
    return leaf;
  }
}

export const wholeBody = (leaves: readonly unknown[]): Body => ({
  leaves,
  start: 0,
  end: leaves.length,
});
