// The lines of EIPC_TRACE. Each word is eipc's own or a name from the schema, and the rest is numbers.
import { wholeBody } from '../../values/codecs/codec.js';
import type { WireError } from '../../wire/errors.js';
import { FAILURE, type Body, type Encoded, type Message } from '../../wire/messages.js';
import { isObject } from '../../wire/objects.js';
import { isOwnCode } from '../../wire/own-codes.js';
import type { Connection } from '../pages/connection.js';
import { declarationOf } from '../errors/declared-errors.js';
import { FAILURE_PAYLOAD } from '../errors/failures.js';
import { labelOf, type Route } from '../modules/services.js';
import { bytesOf, showBytes } from './size.js';

export type Log = (line: string) => void;
type Kind = 'call' | 'sync' | 'read' | 'stream' | 'item' | 'event' | 'update' | 'question';

/** Any other code is a value, which the app or a page has chosen. */
function outcomeOf(error: WireError, route: Route | undefined): string {
  if (!isObject(error) || typeof error.code !== 'string') return 'error';
  const isKnown = isOwnCode(error.code) || (route && declarationOf(error, route.service));
  return isKnown ? error.code : 'error';
}

/** Times one call, question or dispatch from now. There is none while tracing is off. */
export class Trace {
  readonly #startedAt = performance.now();
  #lastItemAt = this.#startedAt;
  #bytesIn: number | undefined;
  #bytesOut = 0;
  #wasSent = false;

  constructor(
    private readonly log: Log,
    private readonly kind: Kind,
    /** Undefined for a number that stands for no member. */
    private readonly route: Route | undefined,
  ) {}

  /** Its first leaf only says whether the page wrote all of it. */
  countIn({ leaves, start, end }: Body): void {
    this.#bytesIn = bytesOf(leaves, start + 1, end);
  }

  countOut({ leaves }: Encoded): number {
    const bytes = bytesOf(leaves);
    this.#bytesOut += bytes;
    return bytes;
  }

  /** For a page's call. There is no reply to one that was broken off. */
  replied(page: Connection | undefined, reply: Message | undefined): void {
    if (!reply) return this.ended(page, page?.phase === 'live' ? 'CANCELLED' : 'GONE');
    this.countOut(reply.body);
    if (reply.type !== FAILURE) return this.ended(page, 'ok');
    this.failed(page, FAILURE_PAYLOAD.readTrusted(wholeBody(reply.body.leaves))[0] as WireError);
  }

  failed(page: Connection | undefined, error: WireError): void {
    this.ended(page, outcomeOf(error, this.route));
  }

  ended(page: Connection | undefined, outcome: string): void {
    const sizeIn = this.#bytesIn === undefined ? '' : `${showBytes(this.#bytesIn)} in, `;
    this.#write(
      page,
      this.kind,
      this.#startedAt,
      outcome,
      sizeIn + `${showBytes(this.#bytesOut)} out`,
    );
  }

  sentItem(page: Connection, item: Encoded): void {
    this.#write(page, 'item', this.#lastItemAt, 'sent', `${showBytes(this.countOut(item))} out`);
    this.#lastItemAt = performance.now();
  }

  /** For an event or an update, which gets a line for each page. */
  sent(page: Connection, { leaves }: Encoded): void {
    this.#wasSent = true;
    this.#write(page, this.kind, this.#startedAt, 'sent', `${showBytes(bytesOf(leaves))} out`);
  }

  dispatched(): void {
    if (!this.#wasSent) this.ended(undefined, 'unheard');
  }

  #write(
    page: Connection | undefined,
    kind: Kind,
    since: number,
    outcome: string,
    size: string,
  ): void {
    const window = page?.where.traceName ?? 'no window';
    const name = this.route ? labelOf(this.route) : '(unknown)';
    const time = `${(performance.now() - since).toFixed(1)} ms`;
    this.log([window, `${kind} ${name}`, time, outcome, size].join('  '));
  }
}

/** `log` is a server's, which has one only while some module is traced. */
export function startTrace(log: Log | undefined, route: Route | undefined): Trace | undefined {
  if (!log || route?.service.settings.isTraced === false) return undefined;
  const kind = route?.member.kind ?? 'call';
  return new Trace(log, kind === 'store' ? 'read' : kind, route);
}

export const traceUpdate = (log: Log | undefined, route: Route): Trace | undefined =>
  log && route.service.settings.isTraced ? new Trace(log, 'update', route) : undefined;
