import { EventEmitter } from 'eventemitter3';
import { CANCELLED, watchOptions, type CallOptions } from '../wire/cancellation.js';
import { pack, toPacket, unpack, type Packed } from '../wire/codec.js';
import { fromWireError, libraryError, type WireError } from '../wire/errors.js';
import type { Link } from '../wire/link.js';
import {
  CALL,
  CANCEL,
  CLOSED,
  EVENT,
  FAILURE,
  ITEM,
  RESULT,
  type Message,
  type Packet,
  type Reply,
} from '../wire/messages.js';
import { isTooDeepToClone } from '../wire/objects.js';
import { Outbox } from '../wire/outbox.js';

export interface Member {
  route: number;
  label: string;
}

export interface Waiter {
  resolve(value: unknown): void;
  reject(error: Error, isCancelled?: boolean): void;
  item?(value: unknown): void;
}

const TOO_DEEP = libraryError('TOO_LARGE', 'the message is over 1,000 levels deep');

function packForMain(message: Message): Packed {
  const packed = pack(message);
  if (packed instanceof Set && isTooDeepToClone(packed)) throw TOO_DEEP;
  return packed;
}

const unsendable = (cause: unknown): WireError =>
  cause === TOO_DEEP
    ? TOO_DEEP
    : libraryError(
        'INVALID_ARGUMENT',
        `an argument cannot be cloned (${(cause as Error)?.message}). Pass plain data`,
      );

/** Sends one side's messages to main, and hands what comes back to whoever waits for it. */
export class Client {
  /** Store updates, by route. */
  readonly stores = new Map<number, (message: Message) => void>();
  /** Takes main's questions and their cancellations. */
  onQuestion: ((message: Message) => void) | undefined;
  /** Keyed by route number, which is faster than the string that its types ask for. */
  readonly #events = new EventEmitter<Record<string, [unknown[]]>>();
  readonly #waiting = new Map<number, [Waiter, label: string, stopWatching?: () => void]>();
  readonly #outbox: Outbox;
  #lastId: number;
  #isAttached = false;

  constructor(readonly link: Link) {
    this.#lastId = link.side;
    this.#outbox = new Outbox(
      (packet, lone) => (lone ? link.send(packet, lone[2] as number, lone[1]) : link.send(packet)),
      (task) => void Promise.resolve().then(task),
    );
  }

  /** Until a client is used, the preload need not pass it anything. */
  attach(): void {
    if (!this.#isAttached)
      this.link.attach(
        (packet) => unpack(packet).forEach(this.#handle, this),
        this.#outbox.endTurn,
      );
    this.#isAttached = true;
  }

  post(message: Message, hasOwnChannel?: boolean): void {
    const packed = packForMain(message);
    this.attach();
    this.#outbox.post(packed, hasOwnChannel ? message : undefined);
  }

  /** Starts a call, and gives its id. */
  request(
    { route, label }: Member,
    args: unknown[],
    options: CallOptions,
    waiter: Waiter,
    hasOwnChannel?: boolean,
  ): number {
    const id = (this.#lastId += 2);
    const isCancellable = options.signal ?? options.timeout !== undefined;
    this.#waiting.set(id, [
      waiter,
      label,
      isCancellable ? watchOptions(options, (error) => this.cancel(id, error)) : undefined,
    ]);
    try {
      if (options.signal?.aborted) this.#settle([FAILURE, id, CANCELLED]);
      else this.post([CALL, id, route, ...args], hasOwnChannel);
    } catch (error) {
      this.#settle([FAILURE, id, unsendable(error)]);
    }
    return id;
  }

  requestSync({ route, label }: Member, args: unknown[], { signal }: CallOptions): unknown {
    if (signal?.aborted) throw fromWireError(CANCELLED, label);
    let reply: Packet;
    this.#outbox.flush();
    try {
      reply = this.link.sendSync(
        toPacket(packForMain([CALL, (this.#lastId += 2), route, ...args])),
      );
    } catch (error) {
      throw fromWireError(unsendable(error), label);
    }
    const [type, , value] = unpack(reply)[0] as Reply;
    if (type === RESULT) return value;
    throw fromWireError(value, label);
  }

  /** With no error, the call ends quietly. */
  cancel(id: number, error?: WireError): void {
    if (!this.#waiting.has(id)) return;
    this.post([CANCEL, id]);
    this.#settle(error ? [FAILURE, id, error] : [RESULT, id, undefined], true);
  }

  /** Gives the function that unsubscribes. */
  listen(route: number, listener: (...args: unknown[]) => unknown): () => void {
    if (typeof listener !== 'function') throw new TypeError('The listener must be a function.');
    let isActive = true;
    const guarded = (args: unknown[]): void => {
      try {
        if (isActive) listener(...args);
      } catch (error) {
        (globalThis.reportError ?? console.error)(error);
      }
    };
    this.attach();
    this.#events.on(route as never, guarded);
    return () => {
      isActive = false;
      this.#events.off(route as never, guarded);
    };
  }

  hasListeners(route: number): boolean {
    return this.#events.listenerCount(route as never) > 0;
  }

  emit(route: number, args: unknown[]): void {
    this.#events.emit(route as never, args);
  }

  #settle([type, id, value]: Reply, isCancelled?: boolean): void {
    const entry = this.#waiting.get(id);
    if (!entry) return;
    this.#waiting.delete(id);
    entry[2]?.();
    if (type === RESULT) entry[0].resolve(value);
    else entry[0].reject(fromWireError(value, entry[1]), isCancelled);
  }

  #handle(message: Message): void {
    switch (message[0]) {
      case EVENT:
        return this.emit(message[1], message.slice(2));
      case RESULT:
      case FAILURE:
        return this.#settle(message);
      case ITEM:
        return this.#waiting.get(message[1])?.[0].item?.(message[2]);
      case CALL:
      case CANCEL:
        return this.onQuestion?.(message);
      case CLOSED:
        for (const id of this.#waiting.keys())
          this.#settle([FAILURE, id, libraryError('DENIED', 'main no longer knows this page')]);
        return;
      default:
        this.stores.get(message[1])?.(message);
    }
  }
}
