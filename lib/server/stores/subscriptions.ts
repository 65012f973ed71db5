// The keys that pages read and follow. A page follows a key once a read of its own has passed the
// gate and the middleware, and until it leaves, is refused, or loses access.
import { LEAVE, STALE, type Side } from '../../wire/messages.js';
import type { Binding } from '../modules/bindings.js';
import type { Route } from '../modules/services.js';
import type { Connection } from '../pages/connection.js';
import { weightOfKey, weightOfMessage } from '../pages/weight.js';
import type { Cell } from './cells.js';
import { HeldState } from './held.js';
import { tick } from './state.js';
import { startWatcher } from './watcher.js';

/** Several paths or URLs can mean one key. With no bound, one update could cost a million messages. */
export const MAX_NAMES_OF_KEY = 16;

/** Those that have asked for a key's updates. */
interface Audience {
  subscriptions: Set<Subscription>;
  watcher: AbortController | undefined;
}

/** By route, side and the page's number. */
type PageSubscriptions = Map<Route, [Map<number, Subscription>, Map<number, Subscription>]>;

const byCell = new WeakMap<Cell, Audience>();
const byPage = new WeakMap<Connection, PageSubscriptions>();

export const subscriptionsTo = (cell: Cell): Subscription[] => [
  ...(byCell.get(cell)?.subscriptions ?? []),
];

export function subscriptionsOf(page: Connection, route: Route): Subscription[] {
  const sides = byPage.get(page)?.get(route) ?? [];
  return sides.flatMap((byId) => [...byId.values()]);
}

function tableOf(page: Connection, side: Side, route: Route): Map<number, Subscription> {
  if (!byPage.has(page)) {
    byPage.set(page, new Map());
    page.watchers.add(() => leaveForbidden(page));
  }
  const routes = byPage.get(page)!;
  if (!routes.has(route)) routes.set(route, [new Map(), new Map()]);
  return routes.get(route)![side];
}

/** Nothing tells when a `dynamic_global` comes back, so that alone only holds the updates back. */
function leaveForbidden(page: Connection): void {
  const routes = byPage.get(page)!;
  for (const route of routes.keys()) {
    const { isRegistered, access } = route.service;
    if (page.phase === 'live' && isRegistered && access.allows(page.facts, true)) continue;
    leaveAll(page, route);
    if (!isRegistered) routes.delete(route);
  }
}

/** True if the page had any. */
export function leaveAll(page: Connection, route: Route): boolean {
  const subscriptions = subscriptionsOf(page, route);
  for (const subscription of subscriptions) subscription.leave();
  return subscriptions.length > 0;
}

export function leaveKey(page: Connection, side: Side, route: Route | undefined, id: number): void {
  if (route) byPage.get(page)?.get(route)?.[side].get(id)?.leave();
}

/** One key of one side of a page. It lasts while a read of it is under way, or the page follows it. */
export class Subscription extends HeldState {
  /** When the last read came that asked for updates, while the page wants them. */
  askedAt: number | undefined;
  /** When the first did. */
  since = 0;
  isFollower = false;
  /** Whether it is sent updates. After a drop, a follower has to read again first. */
  isAdmitted = false;
  #doubtedAt = 0;
  #reads = 0;
  #chargedBytes = 0;

  private constructor(
    page: Connection,
    side: Side,
    route: Route,
    id: number,
    readonly cell: Cell,
  ) {
    super(page, side, route, id);
  }

  /** Each read that opens one must end with `endRead`. */
  static forRead(page: Connection, side: Side, route: Route, id: number, cell: Cell): Subscription {
    const table = tableOf(page, side, route);
    const known = table.get(id);
    const own = known?.cell === cell ? known : new this(page, side, route, id, cell.retain());
    own.#reads++;
    table.set(id, own);
    // Its path leads elsewhere now, or another implementation serves it.
    if (known !== own) known?.leave();
    return own;
  }

  endRead(): void {
    if (--this.#reads > 0 || this.isFollower) return;
    this.leave();
    this.#close();
  }

  /** For a read that asks for updates. False if the page has that key under too many names. */
  ask(): boolean {
    const audience = byCell.get(this.cell) ?? { subscriptions: new Set(), watcher: undefined };
    if (this.askedAt === undefined) {
      const own = subscriptionsTo(this.cell).filter(({ page }) => page === this.page);
      if (own.length >= MAX_NAMES_OF_KEY) return false;
      this.since = tick();
    }
    this.askedAt = tick();
    audience.subscriptions.add(this);
    byCell.set(this.cell, audience);
    return true;
  }

  /** Whether the key has been dropped, a grant revoked or a read refused since then. */
  isDoubtedSince(time: number): boolean {
    return Math.max(this.#doubtedAt, this.cell.droppedAt) > time;
  }

  admit(): void {
    this.isFollower = this.isAdmitted = true;
    this.recharge();
  }

  /** Apart from `admit`, since the watcher may update at once, and that belongs after the read's state. */
  ensureWatcher(binding: Binding): void {
    const audience = byCell.get(this.cell);
    if (!this.isFollower || audience!.watcher) return;
    audience!.watcher = new AbortController();
    startWatcher(this.route, this.cell, binding, audience!.watcher.signal);
  }

  /** An updated state is the app's. Any other is kept only for the key's followers. */
  get weight(): number {
    const { key, updated, initial, heard } = this.cell;
    let bytes = weightOfKey(key);
    for (const state of new Set([initial, heard]))
      if (state && state !== updated) bytes += weightOfMessage(state.whole);
    return bytes;
  }

  recharge(): void {
    const change = (this.isFollower ? this.weight : 0) - this.#chargedBytes;
    this.#chargedBytes += change;
    if (change > 0) this.page.account.charge(change);
    else this.page.account.release(-change);
  }

  /** What let its reads pass may no longer hold. */
  requireNewRead(): void {
    this.#doubtedAt = tick();
    if (this.askedAt === undefined) return;
    this.isAdmitted = false;
    this.recharge();
    // Main hears of every drop, by its key.
    if (!this.page.isMain) this.post(STALE);
  }

  /** For a read that the middleware or the implementation has turned down. */
  refuse(): void {
    this.#doubtedAt = tick();
    if (this.askedAt !== undefined) this.post(LEAVE);
    if (this.isFollower) this.#stopFollowing();
  }

  leave(): void {
    this.askedAt = undefined;
    byCell.get(this.cell)?.subscriptions.delete(this);
    if (this.isFollower) this.#stopFollowing();
  }

  #stopFollowing(): void {
    const audience = byCell.get(this.cell)!;
    const { watcher } = audience;
    this.isFollower = this.isAdmitted = false;
    this.recharge();
    if (this.#reads === 0) this.#close();
    if (subscriptionsTo(this.cell).some(({ isFollower }) => isFollower)) return;
    audience.watcher = undefined;
    watcher?.abort();
  }

  #close(): void {
    const table = byPage.get(this.page)!.get(this.route)?.[this.side];
    if (table?.get(this.id) === this) table.delete(this.id);
    this.cell.release();
  }
}
