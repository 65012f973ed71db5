import type { Side } from '../../wire/messages.js';
import type { Route } from '../modules/services.js';
import type { Connection } from '../pages/connection.js';
import type { ReadTurns } from './read-turns.js';

/** What one side of a page has been sent of a store. */
export interface HeldState {
  /** Undefined while the page has nothing to build on. */
  version: number | undefined;
  /** When that was the store's state, by the clock that numbers versions. */
  asOf: number;
  /** The version that a read last sent whole. */
  lastRead: number | undefined;
  /** Whether the page has said that it lost a state, and has not been sent another since. */
  isLost?: boolean;
  /** The version that the store had at the page's last read. */
  lastAsked?: number | undefined;
  turns?: ReadTurns;
}

const byPage = new WeakMap<Connection, WeakMap<Route, HeldState>[]>();

export function heldState(page: Connection, side: Side, route: Route): HeldState {
  if (!byPage.has(page)) byPage.set(page, [new WeakMap(), new WeakMap()]);
  const states = byPage.get(page)![side]!;
  if (!states.has(route)) states.set(route, { version: undefined, asOf: 0, lastRead: undefined });
  return states.get(route)!;
}

export function forgetHeldState(page: Connection, side: Side, route: Route): void {
  const held = heldState(page, side, route);
  held.isLost ||= held.version !== undefined;
  Object.assign(held, { version: undefined, asOf: 0 });
}
