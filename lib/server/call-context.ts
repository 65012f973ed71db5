import type { Call } from './api.js';
import type { Connection } from './connection.js';
import type { Route } from './services.js';

/** The `call` that implementations and middleware get. */
export class CallContext {
  readonly interface: string;
  readonly member: string;
  readonly args: Call['args'];
  readonly sender: object;
  readonly frame: object;
  readonly origin: string;
  readonly url: string;
  declare readonly signal: AbortSignal;
  readonly #source: { readonly signal: AbortSignal };

  /** An own property, so that `{ ...call }` keeps it. One shared getter keeps the object fast. */
  static readonly #signal: PropertyDescriptor = {
    enumerable: true,
    get(this: CallContext): AbortSignal {
      return this.#source.signal;
    },
  };

  constructor(
    { sender, frame, facts }: Connection,
    route: Route,
    args: unknown[],
    source: { readonly signal: AbortSignal },
  ) {
    this.#source = source;
    this.interface = route.service.model.name;
    this.member = route.member.name;
    this.args = args;
    this.sender = sender;
    this.frame = frame;
    this.origin = facts.origin;
    this.url = facts.url;
    Object.defineProperty(this, 'signal', CallContext.#signal);
  }
}
