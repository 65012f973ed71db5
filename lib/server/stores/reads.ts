import type { Checked } from '../../values/checked-payload.js';
import { isSame } from '../../values/state/same.js';
import { derived } from '../../wire/manifest.js';
import { memberMessage, STATE_READ } from '../../wire/messages.js';
import { isObject } from '../../wire/objects.js';
import type { Exchange } from '../calls/exchange.js';
import type { Binding } from '../modules/bindings.js';
import type { Route } from '../modules/services.js';
import { ONLY } from '../pages/downlink.js';
import { weightOfMessage } from '../pages/weight.js';
import { heldState } from './held.js';
import { LentState } from './lent-state.js';
import type { StoreState } from './state.js';
import { checkState, tick } from './updates.js';

/** A page that waits in `getStateSync`, and the version that it has taken in. */
interface Blocked {
  version: number;
}

/**
 * The state goes as a message of its own, so that it arrives even if the read is cancelled, and
 * only if the page does not hold it. A blocked page can take it only in the reply.
 */
function reply(exchange: Exchange, state: StoreState, asOf: number, blocked?: Blocked): void {
  const { connection, side, route } = exchange;
  const held = heldState(connection, side, route);
  const { version } = state;
  // An older state never replaces a newer one. Main reads for many pages, and sees to that itself.
  if (!blocked && !connection.isMain && held.asOf > asOf) return exchange.resolve();
  const isNeeded = held.version !== version || (blocked && blocked.version !== version);
  if (isNeeded && !exchange.hasRoomFor(state.whole)) return exchange.release();
  Object.assign(held, { version, asOf, isLost: false }, isNeeded && { lastRead: version });
  if (blocked) return exchange.resolve(isNeeded ? state.whole : undefined);
  if (isNeeded) {
    exchange.trace?.countOut(state.whole);
    connection.downlink.post(ONLY[side], memberMessage(STATE_READ, route.id, state.whole));
  }
  exchange.resolve();
}

/** An initial state that has not changed keeps its version, and so is not sent again. */
function remember(route: number, found: StoreState, { initialStates }: Binding): StoreState {
  const last = initialStates.get(route);
  if (last?.isTree && found.isTree && isSame(last.encoded.leaves, found.encoded.leaves))
    return last;
  initialStates.set(route, found);
  return found;
}

type Check = () => Checked<StoreState>;

/** By initial state, the check that has been asked for and not yet made. */
const dueChecks = new WeakMap<object, { route: Route; check: Check }>();

/** Reads that are given the same object before it is checked share that check. */
function sharedCheck(route: Route, state: object, binding: Binding): Check {
  const due = dueChecks.get(state);
  if (due?.route === route) return due.check;
  let checked: Checked<StoreState> | undefined;
  const check: Check = () => {
    if (!checked) dueChecks.delete(state);
    return (checked ??= checkState(route, state, binding));
  };
  dueChecks.set(state, { route, check });
  return check;
}

function read(exchange: Exchange, binding: Binding, blocked?: Blocked): void {
  const { connection, route } = exchange;
  const { implementation, remote } = binding;
  const { middleware } = route.service.settings;
  const startedAt = tick();
  /** The server's own state that the read has found, and what middleware was given for it. */
  let known = binding.updates.get(route.id);
  let lent: LentState | undefined;
  const lend = (state: StoreState): unknown => {
    known = state;
    if (middleware.length === 0) return undefined;
    exchange.requireRoomFor(state.whole);
    return (lent = new LentState(state, exchange)).value;
  };
  const innermost = (): unknown => {
    // A utility process is always asked, so that the read comes after the page's earlier calls.
    if (remote) return remote.read(exchange).then(lend);
    if (known) return lend(known);
    return implementation[derived.initialState(route.member.name)]!(exchange.call);
  };
  const finish = (result: unknown, check: Check): void => {
    if (!exchange.mayContinue()) return exchange.release();
    const serving = route.service.bindings.serving(connection.where) ?? binding;
    // While this read was waiting, another implementation or an update may have come.
    if (serving !== binding || serving.implementation !== implementation)
      return read(exchange, serving, blocked);
    const latest = binding.updates.get(route.id);
    const isKnown = known && (middleware.length === 0 || lent?.isUnchangedIn(result));
    if (latest && (isKnown || !known)) return reply(exchange, latest, tick(), blocked);
    const found = isKnown ? known : exchange.accept(check());
    if (!found) return exchange.release();
    reply(exchange, latest ? found : remember(route.id, found, binding), startedAt, blocked);
  };
  exchange.run(innermost, (result) => {
    if (known || blocked || !isObject(result))
      return finish(result, () => checkState(route, result, binding));
    // The other reads of this packet ask first.
    const check = sharedCheck(route, result, binding);
    void Promise.resolve().then(() => finish(result, check));
  });
}

/** A page that asks for a state which it has been sent already waits its turn. */
export function readStore(exchange: Exchange, binding: Binding, blocked?: Blocked): void {
  const { connection, side, route } = exchange;
  const held = heldState(connection, side, route);
  const state = binding.updates.get(route.id) ?? binding.initialStates.get(route.id);
  const hasLostIt = held.version === undefined || (blocked && blocked.version !== held.lastRead);
  const isRepeat = held.isLost || (state?.version === held.lastRead && hasLostIt);
  if (!state || !isRepeat) return read(exchange, binding, blocked);
  const { account } = connection;
  const delay = account.repeatDelayMs;
  account.chargeRepeat(weightOfMessage(state.whole));
  if (delay === 0) return read(exchange, binding, blocked);
  const timer = setTimeout(() => {
    exchange.onAbort = undefined;
    if (exchange.mayContinue()) read(exchange, binding, blocked);
    else exchange.release();
  }, delay);
  exchange.onAbort = () => {
    clearTimeout(timer);
    exchange.release();
  };
}
