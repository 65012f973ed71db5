import { CANCELLED, watchOptions, type CallOptions } from '../wire/cancellation.js';
import { fromWireError, libraryError, type WireError } from '../wire/errors.js';
import {
  CALL,
  callMessage,
  CANCEL,
  ITEM,
  RESULT,
  type Encoded,
  type Message,
  type Received,
  type Side,
} from '../wire/messages.js';
import type { Member } from './members.js';

/** Where a call's messages go. */
export interface Outlet {
  /** Set once it is closed: what its calls fail with. */
  readonly failure: WireError | undefined;
  post(message: Message, mayInvoke?: boolean): void;
}

/** Gets the messages of one call. `reply` is undefined if the call was ended quietly. */
export interface Waiter {
  resolve(reply: Received | undefined): void;
  reject(error: Error, isCancelled?: boolean): void;
  item?(item: Received): void;
}

interface Waiting {
  waiter: Waiter;
  member: Member;
  outlet: Outlet;
  stopWatching: (() => void) | undefined;
}

/** For a page that has broken what its messages travel by. */
export const notSent = (cause: unknown): WireError =>
  libraryError('DENIED', `the way to main is broken (${(cause as Error)?.message})`);

export const unsendable = (cause: unknown): WireError =>
  libraryError(
    'INVALID_ARGUMENT',
    `an argument cannot be cloned (${(cause as Error)?.message}). Pass plain data`,
  );

export const errorIn = (failure: Received, { payloads, label }: Member): Error =>
  fromWireError(payloads().failure.readTrusted(failure)[0] as WireError, label);

export const resultIn = (reply: Received, { payloads }: Member): unknown =>
  payloads().result.readTrusted(reply)[0];

/** The calls that one side has made and still waits for. */
export abstract class Calls {
  protected lastId: number;
  readonly #waiting = new Map<number, Waiting>();

  constructor(readonly side: Side) {
    this.lastId = side;
  }

  protected abstract outletFor(route: number): Outlet;

  /** Starts a call, and gives its id. */
  request(
    member: Member,
    args: unknown[] | Encoded,
    options: CallOptions,
    waiter: Waiter,
    mayInvoke?: boolean,
  ): number {
    const id = (this.lastId += 2);
    const isCancellable = options.signal ?? options.timeout !== undefined;
    const stopWatching = isCancellable
      ? watchOptions(options, (error) => this.cancel(id, error))
      : undefined;
    const outlet = this.outletFor(member.route);
    this.#waiting.set(id, { waiter, member, outlet, stopWatching });
    const obstacle = options.signal?.aborted ? CANCELLED : outlet.failure;
    let call: Message | undefined;
    try {
      if (obstacle) this.#fail(id, obstacle);
      else outlet.post((call = this.write(id, member, args)), mayInvoke);
    } catch (error) {
      this.#fail(id, (call ? notSent : unsendable)(error));
    }
    return id;
  }

  /** With no error, the call ends quietly. */
  cancel(id: number, error?: WireError): void {
    if (!this.#waiting.has(id)) return;
    this.postAbout(callMessage(CANCEL, id));
    if (error) this.#fail(id, error, true);
    else this.#finish(id)?.waiter.resolve(undefined);
  }

  /** Sends a message the way that its call went. */
  postAbout(message: Message): void {
    this.#waiting.get(message.id)?.outlet.post(message);
  }

  protected write(id: number, { route, payloads }: Member, values: unknown[] | Encoded): Message {
    const { args, limits } = payloads();
    const body = Array.isArray(values) ? args.writeForMain(values, limits) : values;
    return { type: CALL, id, route, body };
  }

  /** For a `RESULT`, a `FAILURE` or an `ITEM`. */
  protected takeReply(message: Received): void {
    const { type, id } = message;
    const waiting = type === ITEM ? this.#waiting.get(id) : this.#finish(id);
    if (!waiting) return;
    const { waiter, member } = waiting;
    try {
      if (type === RESULT) waiter.resolve(message);
      else if (type === ITEM) waiter.item?.(message);
      else waiter.reject(errorIn(message, member));
    } catch (error) {
      // Only a page that has broken its own globals gets here. Its call must still end.
      waiter.reject(error as Error);
    }
  }

  protected failCallsOn(closed: Outlet, error: WireError): void {
    for (const [id, { outlet }] of this.#waiting) if (outlet === closed) this.#fail(id, error);
  }

  #finish(id: number): Waiting | undefined {
    const waiting = this.#waiting.get(id);
    this.#waiting.delete(id);
    waiting?.stopWatching?.();
    return waiting;
  }

  #fail(id: number, error: WireError, isCancelled?: boolean): void {
    const waiting = this.#finish(id);
    waiting?.waiter.reject(fromWireError(error, waiting.member.label), isCancelled);
  }
}
