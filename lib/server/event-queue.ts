import { withOwnBytes, type Message, type Side } from '../wire/messages.js';
import type { Connection } from './connection.js';
import { ONLY } from './downlink.js';
import { refuse } from './gate.js';
import { warnOnce } from './log.js';
import type { SendLine } from './send-line.js';
import { labelOf, type Route } from './services.js';
import type { Trace } from './trace.js';

export const MAX_QUEUED_EVENTS = 1000;
/** Nothing tells when a `dynamic_global` changes. */
const RETRY_MS = 250;

/** Whom a dispatcher sends to. */
export interface Addressees {
  includes(connection: Connection): boolean;
  /** True once no page can ever be among them. */
  areGone(): boolean;
}

/** One side of a page, for as long as it has a listener. */
interface Spell {
  connection: Connection;
  side: Side;
  id: number;
  sent: number;
}

interface Entry {
  message: Message;
  to: Addressees;
  trace: Trace | undefined;
  onHeard: (() => void) | undefined;
  /** The spells that it is on its way to, with its number in each. */
  underWay: Map<Spell, number>;
}

/**
 * The events of one [Queued] member. Each is kept until a page says that a listener has heard it,
 * so one that finds its listener or its page gone goes to the next.
 */
export class EventQueue {
  #entries: Entry[] = [];
  #spells: Spell[] = [];
  #retry: ReturnType<typeof setTimeout> | undefined;

  constructor(
    private readonly route: Route,
    private readonly line: SendLine,
  ) {}

  add(message: Message, to: Addressees, trace: Trace | undefined, onHeard?: () => void): void {
    if (to.areGone()) return trace?.dispatched();
    this.#entries.push({ message: withOwnBytes(message), to, trace, onHeard, underWay: new Map() });
    this.deliver();
    if (this.#entries.length > MAX_QUEUED_EVENTS) this.#makeRoom();
  }

  /** `id` is that of the spell which begins, if one does. */
  setListening(connection: Connection, side: Side, id: number | undefined): void {
    this.#end((spell) => spell.connection === connection && spell.side === side);
    if (id !== undefined) this.#spells.push({ connection, side, id, sent: 0 });
    this.deliver();
  }

  confirm(connection: Connection, side: Side, id: number, count: number): void {
    const spell = this.#spells.find(
      (each) => each.connection === connection && each.side === side && each.id === id,
    );
    const isUnheard = ({ underWay }: Entry): boolean => (underWay.get(spell!) ?? Infinity) > count;
    for (const entry of this.#entries) if (!isUnheard(entry)) entry.onHeard?.();
    this.#entries = this.#entries.filter(isUnheard);
  }

  hasListenerIn(connection: Connection): boolean {
    return this.#spells.some((spell) => spell.connection === connection);
  }

  forget(connection: Connection): void {
    this.#end((spell) => spell.connection === connection);
    this.deliver();
  }

  /** Sends each waiting event to every page that listens and may hear it. */
  readonly deliver = (): void => {
    const { service } = this.route;
    const ready = this.#spells.filter(({ connection }) => connection.mayHear(service));
    const waiting = this.#entries.filter(({ underWay }) => underWay.size === 0);
    this.line.together(() => {
      for (const entry of waiting) for (const spell of ready) this.#send(entry, spell);
    });
    clearTimeout(this.#retry);
    const awaitsFlag = ({ connection }: Spell): boolean =>
      !connection.mayHear(service) && service.access.allows(connection.facts, true);
    if (waiting.length > 0 && service.isRegistered && this.#spells.some(awaitsFlag))
      this.#retry = setTimeout(this.deliver, RETRY_MS);
  };

  #send({ message, to, trace, underWay }: Entry, spell: Spell): void {
    if (!to.includes(spell.connection)) return;
    underWay.set(spell, ++spell.sent);
    trace?.sent(spell.connection, message.body);
    spell.connection.downlink.post(ONLY[spell.side], { ...message, id: spell.id });
  }

  #end(isOver: (spell: Spell) => boolean): void {
    for (const spell of this.#spells.filter(isOver))
      for (const { underWay } of this.#entries) underWay.delete(spell);
    this.#spells = this.#spells.filter((spell) => !isOver(spell));
  }

  /** One that is on its way, or that nobody can hear, goes before one that waits. */
  #makeRoom(): void {
    const spare = this.#entries.findIndex(({ underWay, to }) => underWay.size > 0 || to.areGone());
    const [dropped] = this.#entries.splice(Math.max(spare, 0), 1);
    dropped!.trace?.dispatched();
    if (spare >= 0) return;
    const reason = `over ${MAX_QUEUED_EVENTS} events are waiting for a listener, so the oldest was dropped`;
    warnOnce(this.route, 'overflow', () => [`${labelOf(this.route)}: ${reason} (logged once).`]);
    refuse(undefined, this.route, 'TOO_LARGE', reason);
  }
}
