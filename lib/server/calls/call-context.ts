import type { Call } from '../api.js';
import type { Connection } from '../pages/connection.js';
import type { Route } from '../modules/services.js';

/** The `call` that implementations and middleware get. */
export class CallContext {
  readonly interface: string;
  readonly member: string;
  readonly args: Call['args'];
  declare readonly sender?: object;
  declare readonly frame?: object;
  declare readonly pageId?: number;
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
    { where: { sender, frame, pageId }, facts }: Connection,
    route: Route,
    args: unknown[],
    source: { readonly signal: AbortSignal },
  ) {
    this.#source = source;
    this.interface = route.service.model.name;
    this.member = route.member.name;
    this.args = args;
    if (sender) {
      this.sender = sender;
      this.frame = frame;
    } else {
      this.pageId = pageId;
    }
    this.origin = facts.origin;
    this.url = facts.url;
    Object.defineProperty(this, 'signal', CallContext.#signal);
  }
}
