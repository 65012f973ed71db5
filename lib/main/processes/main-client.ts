import { Calls, resultIn, type Outlet } from '../../client/calls.js';
import type { Member } from '../../client/members.js';
import { openStream } from '../../client/stream.js';
import {
  DENIED,
  FAILURE_PAYLOAD,
  labelOf,
  markAsFitForPage,
  weightOfCall,
  type Exchange,
  type Route,
} from '../../server/index.js';
import type { CallOptions } from '../../wire/cancellation.js';
import { PROCESS_ENDED, type WireError } from '../../wire/errors.js';
import {
  ACK,
  FAILURE,
  ITEM,
  NO_BODY,
  PRELOAD_SIDE,
  RESULT,
  withOwnBytes,
  type Encoded,
  type Message,
  type Received,
} from '../../wire/messages.js';
import { UNNUMBERED } from '../../wire/order.js';
import { Outbox } from '../../wire/outbox.js';
import { numberOf, pack, unpack, type PortMessage } from '../../wire/packets.js';
import { Turn } from '../../wire/turn.js';

/** A page's call that the process has not finished, even if the page has cancelled it. */
interface Forwarded {
  exchange: Exchange;
  done(): void;
  /** What each item weighs that waits here for the page. */
  items: number[];
}

const memberOf = (route: Route): Member => ({
  route: route.id,
  label: labelOf(route),
  payloads: () => ({
    args: route.args,
    result: route.result,
    failure: FAILURE_PAYLOAD,
    limits: route.service.settings.limits,
  }),
});

/** Gives a promise, also for a [Sync] method, or a stream's iterator. */
export function callBy(
  calls: Calls,
  route: Route,
  args: unknown[] | Encoded,
  options: CallOptions,
  read: (reply: Received, member: Member) => unknown = resultIn,
): unknown {
  const member = memberOf(route);
  if (route.member.kind === 'stream') return openStream(calls, member, args, options);
  return new Promise((resolve, reject) =>
    calls.request(member, args, options, {
      resolve: (reply) => resolve(read(reply!, member)),
      reject,
    }),
  );
}

/** For the `methods` of a handle that has been disposed. */
export const NO_PROCESS: Calls = new (class extends Calls {
  protected outletFor = (): Outlet => ({ failure: PROCESS_ENDED, post() {} });
})(PRELOAD_SIDE);

/** The process has masked its errors already, so main's `maskError` must leave them alone. */
function keepingErrors(result: unknown): unknown {
  const rethrow = (error: Error): never => {
    throw markAsFitForPage(error);
  };
  if (result instanceof Promise) return result.catch(rethrow);
  const items = result as AsyncIterableIterator<unknown>;
  const iterator: AsyncIterableIterator<unknown> = {
    ...items,
    [Symbol.asyncIterator]: () => iterator,
    next: () => items.next().catch(rethrow),
  };
  return iterator;
}

/** Main as the client of a process, for itself and for the calls that its gate has let in. */
export class MainClient extends Calls implements Outlet {
  readonly failure = undefined;
  /** Until the process is ready. */
  #unsent: Message[] | undefined = [];
  #lastTaken = 0;
  readonly #forwarded = new Map<number, Forwarded>();
  readonly #outbox = new Outbox<void>(
    (_, messages) => this.send(pack(UNNUMBERED, this.#lastTaken, messages)),
    new Turn(),
  );

  constructor(
    private readonly send: (data: PortMessage) => void,
    /** For events and states. */
    private readonly onMessage: (message: Received) => void,
  ) {
    super(PRELOAD_SIDE);
  }

  /** The first leaf names the page's link, which main's own calls lack. */
  forward(
    exchange: Exchange,
    link: number,
    args: Encoded,
    read?: (reply: Received) => unknown,
  ): unknown {
    const { route, signal } = exchange;
    if (!signal.aborted)
      this.#forwarded.set(this.lastId + 2, { exchange, done: exchange.keepPending(), items: [] });
    const body = { ...args, leaves: [link, ...args.leaves] };
    const result = callBy(this, route, body, { signal }, read);
    // Middleware may open a stream and then drop it.
    if (route.member.kind === 'stream')
      exchange.whenReleased(() => void (result as AsyncIterator<unknown>).return!());
    return keepingErrors(result);
  }

  post(message: Message): void {
    const call = message.type === ACK && this.#forwarded.get(message.id);
    if (call)
      for (const bytes of call.items.splice(0, message.body.leaves[0] as number))
        call.exchange.hold(-bytes);
    if (this.#unsent) this.#unsent.push(withOwnBytes(message));
    else this.#outbox.post(undefined, message);
  }

  flush(): void {
    this.#outbox.flush();
  }

  start(): void {
    const denied = this.#withdrawDenied();
    // Sending can run microtasks, whose calls belong after these.
    for (const message of this.#unsent!)
      if (!denied.has(message.id)) this.#outbox.post(undefined, message);
    this.#unsent = undefined;
  }

  /** Later calls wait for the next start. */
  failAll(error: WireError): void {
    this.flush();
    this.#unsent = [];
    this.#lastTaken = 0;
    for (const { done } of this.#forwarded.values()) done();
    this.#forwarded.clear();
    this.failCallsOn(this, error);
  }

  receive(data: PortMessage): void {
    if (typeof data === 'number') return this.send(data);
    this.#lastTaken = numberOf(data);
    for (const message of unpack(data)) {
      const { type } = message;
      if (type !== RESULT && type !== FAILURE && type !== ITEM) this.onMessage(message);
      else this.#takeCounted(message);
    }
  }

  protected outletFor(): Outlet {
    return this;
  }

  /** Ends the calls of pages that lost access while the process started, and gives their ids. */
  #withdrawDenied(): Set<number> {
    const denied = new Set<number>();
    for (const [id, { exchange, done }] of this.#forwarded) {
      const { page, route } = exchange;
      // Not `mayCall`, since the last calls of a page that has closed still run.
      if (!page.account.isCutOff && route.service.access.allows(page.facts)) continue;
      denied.add(id);
      this.#forwarded.delete(id);
      done();
      this.cancel(id, DENIED);
    }
    return denied;
  }

  #takeCounted(reply: Received): void {
    const call = this.#forwarded.get(reply.id);
    if (call && reply.type === ITEM) {
      const { exchange, items } = call;
      const weight = weightOfCall(reply);
      if (exchange.isOver || !exchange.hasRoomFor({ ...NO_BODY, weight })) return exchange.cancel();
      items.push(weight);
      exchange.hold(weight);
    } else if (call) {
      this.#forwarded.delete(reply.id);
      call.done();
    }
    this.takeReply(reply);
  }
}
