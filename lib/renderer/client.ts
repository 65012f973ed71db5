import { CANCELLED, watchOptions, type CallOptions } from '../wire/cancellation.js';
import { fromWireError, libraryError, type WireError } from '../wire/errors.js';
import type { Transport } from '../wire/link.js';
import {
  CALL,
  callMessage,
  CANCEL,
  FAILURE,
  ITEM,
  MOVED,
  NEWS,
  RESULT,
  type Encoded,
  type Message,
  type Place,
  type Received,
  type Side,
} from '../wire/messages.js';
import { notSent, type Channel, type SyncAnswer } from './channel.js';
import { Channels } from './channels.js';
import { report } from './listeners.js';
import type { Member } from './members.js';

/** Gets the messages of one call. `reply` is undefined if the call was ended quietly. */
export interface Waiter {
  resolve(reply: Received | undefined): void;
  reject(error: Error, isCancelled?: boolean): void;
  item?(item: Received): void;
}

interface Waiting {
  waiter: Waiter;
  member: Member;
  channel: Channel;
  stopWatching: (() => void) | undefined;
}

export const FORGOTTEN = libraryError('DENIED', 'main no longer knows this page');

const unsendable = (cause: unknown): WireError =>
  libraryError(
    'INVALID_ARGUMENT',
    `an argument cannot be cloned (${(cause as Error)?.message}). Pass plain data`,
  );

const errorIn = (failure: Received, { payloads, label }: Member): Error =>
  fromWireError(payloads().failure.readTrusted(failure)[0] as WireError, label);

export const resultIn = (reply: Received, { payloads }: Member): unknown =>
  payloads().result.readTrusted(reply)[0];

/** Makes one side's calls, and hands what comes from main to whoever waits for it. */
export class Client {
  readonly side: Side;
  readonly channels: Channels;
  /** For events, store updates and main's questions. */
  readonly byRoute = new Map<number, (message: Received) => void>();
  onQuestionCancelled: ((id: number) => void) | undefined;
  onNews: (() => void) | undefined;
  readonly #waiting = new Map<number, Waiting>();
  #lastId: number;

  constructor(link: Transport, whenClosed = FORGOTTEN) {
    this.side = this.#lastId = link.side;
    const failCalls = (closed: Channel): void => {
      for (const [id, { channel }] of this.#waiting)
        if (channel === closed) this.#fail(id, closed.failure!);
    };
    this.channels = new Channels(link, this.#handle, failCalls, whenClosed);
  }

  /** Starts a call, and gives its id. */
  request(
    member: Member,
    args: unknown[] | Encoded,
    options: CallOptions,
    waiter: Waiter,
    hasOwnRoute?: boolean,
  ): number {
    const id = (this.#lastId += 2);
    const isCancellable = options.signal ?? options.timeout !== undefined;
    const stopWatching = isCancellable
      ? watchOptions(options, (error) => this.cancel(id, error))
      : undefined;
    const channel = this.channels.inUse(member.route);
    this.#waiting.set(id, { waiter, member, channel, stopWatching });
    const obstacle = options.signal?.aborted ? CANCELLED : channel.failure;
    let call: Message | undefined;
    try {
      if (obstacle) this.#fail(id, obstacle);
      else channel.post((call = this.#call(id, member, args)), hasOwnRoute);
    } catch (error) {
      this.#fail(id, (call ? notSent : unsendable)(error));
    }
    return id;
  }

  requestSync(member: Member, args: unknown[], options: CallOptions): SyncAnswer {
    const channel = this.channels.inUse(member.route);
    const obstacle = options.signal?.aborted ? CANCELLED : channel.failure;
    if (obstacle) throw fromWireError(obstacle, member.label);
    let call: Message | undefined;
    let answer: SyncAnswer;
    try {
      call = this.#call((this.#lastId += 2), member, args);
      answer = channel.sendSync(call);
    } catch (error) {
      throw fromWireError((call ? notSent : unsendable)(error), member.label);
    }
    if (answer.reply.type === FAILURE) throw errorIn(answer.reply, member);
    return answer;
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
    this.#waiting.get(message.id)?.channel.post(message);
  }

  #call(id: number, { route, payloads }: Member, values: unknown[] | Encoded): Message {
    const { args, limits } = payloads();
    const body = Array.isArray(values) ? args.writeForMain(values, limits) : values;
    return { type: CALL, id, route, body };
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

  readonly #handle = (message: Received): void => {
    const { type, id } = message;
    const isLast = type === RESULT || type === FAILURE;
    const waiting = isLast ? this.#finish(id) : type === ITEM ? this.#waiting.get(id) : undefined;
    try {
      if (type === RESULT) waiting?.waiter.resolve(message);
      else if (type === FAILURE) waiting?.waiter.reject(errorIn(message, waiting.member));
      else if (type === ITEM) waiting?.waiter.item?.(message);
      else if (type === CANCEL) this.onQuestionCancelled?.(id);
      else if (type === NEWS) this.onNews?.();
      else if (type === MOVED) this.channels.move(message.leaves[message.start] as Place);
      else this.byRoute.get(message.route)?.(message);
    } catch (error) {
      // Only a page that has broken its own globals gets here. Its call must still end.
      if (waiting) waiting.waiter.reject(error as Error);
      else report(error);
    }
  };
}
