import { NO_BODY, type Side } from '../../wire/messages.js';
import type { Route } from '../modules/services.js';
import type { Connection } from '../pages/connection.js';
import { ONLY } from '../pages/downlink.js';
import { ReadTurns } from './read-turns.js';

/** What one side of a page has been sent of a store, or of one key. */
export class HeldState {
  /** Undefined while the page has nothing to build on. */
  version: number | undefined;
  /** When that was the store's state, by the clock that numbers versions. */
  asOf = 0;
  /** The version that a read last sent whole. */
  lastRead: number | undefined;
  /** Whether the page has said that it lost a state, and has not been sent another since. */
  isLost = false;
  /** The version that the store had at the page's last read. */
  lastAsked: number | undefined;
  #turns: { source: object; turns: ReadTurns } | undefined;

  constructor(
    readonly page: Connection,
    readonly side: Side,
    readonly route: Route,
    /** The page's number for a key. */
    readonly id = 0,
  ) {}

  post(type: number, body = NO_BODY): void {
    this.page.downlink.post(ONLY[this.side], { type, id: this.id, route: this.route.id, body });
  }

  /** `source` stands for what answers reads. Those that an earlier one never ends hold up no others. */
  turnsAt(source: object): ReadTurns {
    if (this.#turns?.source !== source)
      this.#turns = { source, turns: new ReadTurns(this.page.account, this.route) };
    return this.#turns.turns;
  }

  forget(): void {
    this.isLost ||= this.version !== undefined;
    this.version = undefined;
    this.asOf = 0;
  }
}

const byPage = new WeakMap<Connection, WeakMap<Route, HeldState>[]>();

/** For a store that takes no key. */
export function heldState(page: Connection, side: Side, route: Route): HeldState {
  if (!byPage.has(page)) byPage.set(page, [new WeakMap(), new WeakMap()]);
  const states = byPage.get(page)![side]!;
  if (!states.has(route)) states.set(route, new HeldState(page, side, route));
  return states.get(route)!;
}
