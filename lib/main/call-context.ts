import type { Call } from './api.js';
import type { Exchange } from './exchange.js';

/** The `call` that implementations and middleware get. */
export class CallContext implements Call {
  readonly interface: string;
  readonly member: string;
  readonly args: unknown[];
  readonly sender: Call['sender'];
  readonly frame: Call['frame'];
  readonly origin: string;
  readonly url: string;
  declare readonly signal: AbortSignal;
  readonly #exchange: Exchange;

  /** An own property, so that `{ ...call }` keeps it. One shared getter keeps the object fast. */
  static readonly #signal: PropertyDescriptor = {
    enumerable: true,
    get(this: CallContext): AbortSignal {
      return this.#exchange.signal;
    },
  };

  constructor(exchange: Exchange) {
    const { page, route } = exchange;
    const facts = page.facts;
    this.#exchange = exchange;
    this.interface = route.service.model.name;
    this.member = route.member.name;
    this.args = exchange.args;
    this.sender = page.contents as Call['sender'];
    this.frame = page.frame as Call['frame'];
    this.origin = facts?.origin ?? 'null';
    this.url = facts?.url ?? '';
    Object.defineProperty(this, 'signal', CallContext.#signal);
  }
}
