import { isKeyed } from '../../schema/model.js';
import { isSame } from '../../values/state/same.js';
import { derived } from '../../wire/manifest.js';
import { NO_BODY, plainBody, STATE, STATE_READ } from '../../wire/messages.js';
import type { Exchange } from '../calls/exchange.js';
import type { Arrival } from '../calls/gate.js';
import { refuse } from '../calls/refusals.js';
import type { Binding, Found } from '../modules/bindings.js';
import type { Route } from '../modules/services.js';
import { weightOfMessage } from '../pages/weight.js';
import { refuseRevoked } from '../resources/refusals.js';
import type { Review } from '../resources/review.js';
import type { Cell, StoreKey } from './cells.js';
import { heldState, type HeldState } from './held.js';
import { ReadTurns } from './read-turns.js';
import { noteRepeat } from './repeats.js';
import { tick, type StoreState } from './state.js';
import { MAX_NAMES_OF_KEY, Subscription, subscriptionsTo } from './subscriptions.js';
import { checkState } from './updates.js';

const DISPOSED = 'the implementation was disposed while this read waited';
const TOO_MANY_NAMES = `this page already follows that key under ${MAX_NAMES_OF_KEY} names`;

/** A read as it came. */
interface ReadRequest {
  key: StoreKey;
  /** The key as the page wrote it, to be passed on. */
  keyLeaves: unknown[];
  /** The version that the page has taken in. Only a blocked page, and one that reads a key, says it. */
  version: number | undefined;
  /** The page's number for the key. */
  id: number;
  asksForUpdates: boolean;
  /** Whether the page waits in `getStateSync`. */
  isBlocked: boolean;
  /** When it passed the gate, and what that found of a key that is a path or a URL. */
  cameAt: number;
  review: Review | undefined;
}

/** `leaves` are those of the whole read. */
export function requestIn(
  { way, connection }: Arrival,
  { member }: Route,
  values: unknown[],
  leaves: unknown[],
  review: Review | undefined,
): ReadRequest {
  const isBlocked = way === 'sync';
  const [key, version, id = 0, asksForUpdates = false] = (
    isKeyed(member) ? values : [undefined, ...values]
  ) as [StoreKey, number, number?, boolean?];
  // Main's one way to a process loses nothing, so what it has been sent is what it holds.
  const saysVersion = isBlocked || (key !== undefined && !connection.isMain);
  const keyLeaves = leaves.slice(0, 1 - values.length);
  return {
    key,
    keyLeaves,
    version: saysVersion ? version : undefined,
    id,
    asksForUpdates,
    isBlocked,
    cameAt: tick(),
    review,
  };
}

/** One read, from the implementation that serves it when it starts. */
class StoreRead {
  readonly cell: Cell;
  readonly held: HeldState;
  readonly subscription: Subscription | undefined;
  readonly #implementation: Binding['implementation'];

  constructor(
    private readonly exchange: Exchange,
    private readonly binding: Binding,
    private readonly request: ReadRequest,
  ) {
    const { connection, side, route } = exchange;
    this.#implementation = binding.implementation;
    this.cell = binding.cells.open(route.id, request.key);
    if (isKeyed(route.member)) {
      const own = Subscription.forRead(connection, side, route, request.id, this.cell);
      exchange.whenReleased(() => own.endRead());
      this.subscription = own;
    }
    this.held = this.subscription ?? heldState(connection, side, route);
  }

  start(): void {
    if (this.#startsAgain()) return;
    const { exchange, binding, request, cell, subscription } = this;
    const { connection, route, call } = exchange;
    const { implementation, readRemote } = binding;
    const { middleware } = route.service.settings;
    const startedAt = tick();
    const askedAt = subscription?.askedAt;
    const isDoubted = (): boolean => subscription?.isDoubtedSince(startedAt) ?? false;
    /** The server's own state that the read has found. */
    let known = cell.updated;
    /** Middleware that answers by itself has not let the page at the key. */
    let wasLetThrough = false;
    /** Whether what it has found may be newer than a drop that middleware knew nothing of. */
    let mayBeTooNew = false;
    /** Middleware gets a copy, so that what it changes reaches one page alone. */
    const lend = ({ state, isUpdate }: Found): unknown => {
      known = state;
      mayBeTooNew ||= isUpdate;
      if (middleware.length === 0) return undefined;
      exchange.requireRoomFor(state.whole);
      exchange.hold(weightOfMessage(state.whole));
      return state.copy();
    };
    const innermost = (): unknown => {
      wasLetThrough = true;
      mayBeTooNew ||= isDoubted();
      // A utility process is always asked, so that the read comes after the page's earlier calls.
      if (readRemote)
        return readRemote(exchange, request, subscription?.askedAt !== undefined).then(lend);
      known = cell.updated;
      if (known) return lend({ state: known, isUpdate: true });
      return implementation[derived.initialState(route.member.name)]!(...call.args, call);
    };
    const onResult = (result: unknown): void => {
      if (!exchange.mayContinue()) return exchange.release();
      if (this.#startsAgain()) return;
      if (this.#isRevoked()) return;
      if (mayBeTooNew && isDoubted()) return this.start();
      if (!wasLetThrough) subscription?.refuse();
      // An update may have come while this read was waiting. One after a drop needs a new read.
      const latest = isDoubted() ? undefined : cell.updated;
      const isKnown = known && (middleware.length === 0 || isSame(result, known.value));
      if (latest && (isKnown || !known)) return this.#reply(latest, tick(), askedAt);
      const found = isKnown ? known : exchange.accept(checkState(route, result, binding));
      if (!found) return exchange.release();
      this.#reply(cell.updated ? found : this.#remember(found), startedAt, askedAt);
    };
    exchange.run(innermost, onResult, () => {
      // Main follows a key for many pages, of which this is only one.
      if (!exchange.isOver && !connection.isMain) subscription?.refuse();
    });
  }

  /** True if another implementation has taken over since this read came, and now has it. */
  #startsAgain(): boolean {
    const { exchange, binding, request } = this;
    const serving = exchange.route.service.bindings.serving(exchange.connection.where) ?? binding;
    if (serving === binding && serving.implementation === this.#implementation) return false;
    new StoreRead(exchange, serving, request).start();
    return true;
  }

  /** True if the key's grant has been revoked since this read came, which ends it. */
  #isRevoked(): boolean {
    const { exchange, subscription, request } = this;
    const { review, cameAt } = request;
    if (!subscription?.isDoubtedSince(cameAt) || review?.stillHolds() !== false) return false;
    exchange.turnDown(refuseRevoked(exchange.page, exchange.route, review).error);
    return true;
  }

  /** An initial state that has not changed keeps its version, and so is not sent again. */
  #remember(found: StoreState): StoreState {
    const { cell } = this;
    const last = cell.initial;
    if (last?.isTree && found.isTree && isSame(last.encoded.leaves, found.encoded.leaves))
      return last;
    const subscriptions = subscriptionsTo(cell);
    // That of a key is kept only where a page can be charged for it.
    if (!this.subscription || subscriptions.length > 0) cell.initial = found;
    for (const each of subscriptions) each.recharge();
    return found;
  }

  /**
   * The state goes as a message of its own, so that it arrives even if the read is cancelled, and
   * only if the page does not hold it. A blocked page can take it only in the reply. Main's
   * reply says whether the state is an update.
   */
  #reply(state: StoreState, asOf: number, askedAt: number | undefined): void {
    const { exchange, held, request } = this;
    const { version, whole } = state;
    const following = this.#toBeAdmitted(askedAt);
    const isNewFollower = following && !following.isFollower;
    // An older state never replaces a newer one. Main reads for many pages, and sees to that itself.
    const isOlder = !request.isBlocked && !held.page.isMain && held.asOf > asOf;
    const isNeeded =
      !isOlder && (held.version !== version || (request.version ?? version) !== version);
    const weight = (isNeeded ? weightOfMessage(whole) : 0) + (isNewFollower ? following.weight : 0);
    if (weight > 0 && !exchange.hasRoomFor({ ...NO_BODY, weight })) return exchange.release();
    if (!isOlder)
      Object.assign(held, { version, asOf, isLost: false }, isNeeded && { lastRead: version });
    following?.admit();
    if (isNeeded && !request.isBlocked) {
      exchange.trace?.countOut(whole);
      held.post(STATE_READ, whole);
    }
    if (isNewFollower) this.#sendUpdateSince(following.since);
    else if (following && state !== this.cell.updated) this.#sendUpdateSince(asOf);
    if (held.page.isMain) exchange.resolve(plainBody(state === this.cell.updated));
    else exchange.resolve(isNeeded && request.isBlocked ? whole : undefined);
    following?.ensureWatcher(this.binding);
  }

  /** `askedAt` is when the page had last asked for updates as this read began. */
  #toBeAdmitted(askedAt: number | undefined): Subscription | undefined {
    const { subscription } = this;
    if (!askedAt || !subscription?.askedAt || subscription.isAdmitted) return undefined;
    return subscription.isDoubtedSince(askedAt) ? undefined : subscription;
  }

  /** Updates passed the page by until now. A listener is owed them, and a first read counts as no change. */
  #sendUpdateSince(time: number): void {
    const { updated, updatedAt } = this.cell;
    if (!updated || updatedAt < time) return;
    Object.assign(this.held, { version: updated.version, asOf: tick() });
    this.held.post(STATE, updated.whole);
  }
}

export function readStore(exchange: Exchange, binding: Binding, request: ReadRequest): void {
  const { connection, route } = exchange;
  const read = new StoreRead(exchange, binding, request);
  const { held, cell, subscription } = read;
  if (request.asksForUpdates && !subscription!.ask())
    return exchange.turnDown(refuse(exchange.page, route, 'RATE_LIMITED', TOO_MANY_NAMES).error);
  // Main reads for many pages, and has had each wait its turn.
  if (connection.isMain) return read.start();
  // A blocked page takes its state in the reply, so that read shares no turn, and waits for no other.
  const turns = request.isBlocked
    ? new ReadTurns(connection.account, route)
    : held.turnsAt(cell.updated ? cell : binding.implementation);
  turns.add({
    exchange,
    noteRepeat: () => noteRepeat(held, cell, request.version),
    start() {
      if (route.service.bindings.serving(connection.where)) read.start();
      else exchange.turnDown(refuse(exchange.page, route, 'NO_IMPLEMENTATION', DISPOSED).error);
    },
  });
}
