// The public types that hold wherever the server runs.
import type { EipcErrorCode } from '../wire/errors.js';

declare global {
  /** What an implementation gets after its declared arguments. */
  interface EipcCall {
    readonly origin: string;
    readonly url: string;
    /** Aborts when the page cancels the call or goes away. */
    readonly signal: AbortSignal;
  }
}

/** A call that has passed the access and argument checks. */
export interface Call extends EipcCall {
  readonly interface: string;
  readonly member: string;
  readonly args: readonly unknown[];
}

/** `next()` runs the rest and gives what it returns: a value, a promise or a stream's generator. */
export type Middleware = (call: Call, next: () => unknown) => unknown;

export interface Refusal {
  code: EipcErrorCode;
  /** Both are empty for a page that is cut off. */
  interface: string;
  member: string;
  /** The frame's real origin: "null" if it is opaque, or if the page is gone. */
  origin: string;
  reason: string;
}

export interface Limits {
  /** Bytes in one message from a page. Default: 64 MiB. */
  maxBytes: number;
  /** Levels of nesting in one message from a page. Default: 256. */
  maxDepth: number;
  /** Values in one message from a page. Default: 4 million. */
  maxValues: number;
  /** Unfinished calls and open streams of one page. Default: 50,000. */
  maxPending: number;
  /** Bytes of memory that are kept because of one page. Default: 1 GiB. */
  maxHeldBytes?: number;
  /** Looks at the disk that the paths of one page may take in a second. Default: 20,000. */
  maxDiskLooks?: number;
}

export interface RegisterOptions<Name extends string = string> {
  /** Which module, where the input holds several. */
  module?: Name;
  /** The schemas of each `zod_reference`, by their `schema` name. */
  references?: object;
  /** The branch of environment validators. A packaged app defaults to `production`. */
  environment?: string;
  limits?: Partial<Limits>;
  onRefused?(refusal: Refusal): void;
  /** Gives the error that the page gets in place of what an implementation threw. */
  maskError?(error: unknown, call: Call): unknown;
  /** Answers for a `[Confirm]` method, in place of the dialog. Only `true` lets the call run. */
  confirm?(question: string, call: Call): boolean | Promise<boolean>;
  /** The first is outermost. */
  middleware?: Middleware | readonly Middleware[];
}
