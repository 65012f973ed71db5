import { withOwnBytes, type Message, type Side } from '../../wire/messages.js';
import { refuse } from '../calls/refusals.js';
import { warnOnce } from '../errors/log.js';
import { labelOf, type Route } from '../modules/services.js';
import type { Connection } from '../pages/connection.js';
import { ONLY } from '../pages/downlink.js';
import type { SendLine } from '../pages/send-line.js';
import { OVERHEAD, weightOfMessage } from '../pages/weight.js';
import type { Trace } from '../trace/trace.js';
import type { Addressees } from './addressees.js';

const MAX_QUEUED_EVENTS = 1000;
/** Nothing tells when a `dynamic_global` changes, or when an account has room again. */
const RETRY_MS = 250;
const TOO_MANY = `over ${MAX_QUEUED_EVENTS} events are waiting for a listener, so the oldest was dropped`;
const TOO_HEAVY = 'an event was dropped, since no page has room for it (limits.maxHeldBytes)';

/** One side of a page, for as long as it has a listener. */
interface Subscription {
  page: Connection;
  side: Side;
  id: number;
  sent: number;
  /** It began while its page had to wait for repeats, so it is sent nothing yet. */
  isPaced: boolean;
}

interface Entry {
  message: Message;
  to: Addressees;
  trace: Trace | undefined;
  wasSent: boolean;
  /** The subscriptions that it is on its way to, with its number in each. */
  underWay: Map<Subscription, number>;
}

/**
 * The events of one [Queued] member. Each is kept until a page says that a listener has heard it,
 * so one that finds its listener or its page gone goes to the next.
 */
export class EventQueue {
  #entries: Entry[] = [];
  #subscriptions: Subscription[] = [];
  #retry: ReturnType<typeof setTimeout> | undefined;

  constructor(
    private readonly route: Route,
    private readonly line: SendLine,
  ) {}

  add(message: Message, to: Addressees, trace: Trace | undefined): void {
    if (to.areGone()) return trace?.dispatched();
    const own = withOwnBytes(message);
    this.#entries.push({ message: own, to, trace, wasSent: false, underWay: new Map() });
    this.deliver();
    if (this.#entries.length > MAX_QUEUED_EVENTS) this.#makeRoom();
  }

  /** `id` is that of the subscription which begins, if one does. */
  setListening(page: Connection, side: Side, id: number | undefined): void {
    this.#end((each) => each.page === page && each.side === side);
    const isPaced =
      page.account.repeatDelayMs(this.route) > 0 && this.#entries.some((each) => each.wasSent);
    if (id !== undefined) this.#subscriptions.push({ page, side, id, sent: 0, isPaced });
    this.deliver();
  }

  confirm(page: Connection, side: Side, id: number, count: number): void {
    const own = this.#subscriptions.find(
      (each) => each.page === page && each.side === side && each.id === id,
    );
    if (own) this.#entries = this.#entries.filter((each) => !(each.underWay.get(own)! <= count));
  }

  forget(page: Connection): void {
    this.#end((each) => each.page === page);
    this.deliver();
  }

  /** Sends each waiting event to every page that listens and may hear it. */
  readonly deliver = (): void => {
    const { service } = this.route;
    for (const each of this.#subscriptions)
      each.isPaced &&= each.page.account.repeatDelayMs(this.route) > 0;
    const ready = new Set(
      this.#subscriptions.filter(({ page, isPaced }) => !isPaced && page.mayHear(service)),
    );
    const waiting = this.#entries.filter(({ underWay }) => underWay.size === 0);
    this.line.together(() => {
      for (const entry of ready.size > 0 ? waiting : [])
        for (const each of ready) if (!this.#send(entry, each)) ready.delete(each);
    });
    clearTimeout(this.#retry);
    const isHeldBack = (each: Subscription): boolean =>
      !ready.has(each) && service.access.allows(each.page.facts, true);
    if (waiting.length > 0 && service.isRegistered && this.#subscriptions.some(isHeldBack))
      this.#retry = setTimeout(this.deliver, RETRY_MS);
  };

  /** False if the page has no room for it yet. */
  #send(entry: Entry, subscription: Subscription): boolean {
    const { page, side, id } = subscription;
    const { account } = page;
    const { message, to, trace, underWay } = entry;
    if (!to.includes(page)) return true;
    const bytes = weightOfMessage(message.body);
    if (account.isEverTooMuch(bytes)) {
      // It would cut off each page that listens, for as long as the app runs.
      if (this.#entries.includes(entry)) this.#drop(entry, TOO_HEAVY);
      return true;
    }
    if (!account.hasRoomToSpare(bytes)) return false;
    if (entry.wasSent) account.chargeRepeat(this.route, 4 * OVERHEAD + bytes);
    entry.wasSent = true;
    underWay.set(subscription, ++subscription.sent);
    trace?.sent(page, message.body);
    page.downlink.post(ONLY[side], { ...message, id });
    return true;
  }

  #end(isOver: (subscription: Subscription) => boolean): void {
    for (const each of this.#subscriptions.filter(isOver))
      if (each.sent > 0) for (const { underWay } of this.#entries) underWay.delete(each);
    this.#subscriptions = this.#subscriptions.filter((each) => !isOver(each));
  }

  /** One that is on its way, or that nobody can hear, goes before one that waits. */
  #makeRoom(): void {
    const spare = this.#entries.find(({ underWay, to }) => underWay.size > 0 || to.areGone());
    if (spare) this.#drop(spare);
    else this.#drop(this.#entries[0]!, TOO_MANY);
  }

  /** With a reason, the app hears of it. */
  #drop(entry: Entry, reason?: string): void {
    this.#entries.splice(this.#entries.indexOf(entry), 1);
    entry.trace?.dispatched();
    if (reason === undefined) return;
    warnOnce(this.route, reason, () => [`${labelOf(this.route)}: ${reason} (logged once).`]);
    refuse(undefined, this.route, 'TOO_LARGE', reason);
  }
}
