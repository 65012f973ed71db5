import { isSame } from '../../values/state/same.js';
import { derived } from '../../wire/manifest.js';
import { memberMessage, STATE_READ } from '../../wire/messages.js';
import type { Exchange } from '../calls/exchange.js';
import type { Binding } from '../modules/bindings.js';
import { ONLY } from '../pages/downlink.js';
import { weightOfMessage } from '../pages/weight.js';
import { heldState } from './held.js';
import { ReadTurns } from './read-turns.js';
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

function read(exchange: Exchange, binding: Binding, blocked?: Blocked): void {
  const { connection, route } = exchange;
  const { implementation, remote } = binding;
  const { middleware } = route.service.settings;
  const startedAt = tick();
  /** The server's own state that the read has found. */
  let known = binding.updates.get(route.id);
  /** Middleware gets a copy, so that what it changes reaches one page alone. */
  const lend = (state: StoreState): unknown => {
    known = state;
    if (middleware.length === 0) return undefined;
    exchange.requireRoomFor(state.whole);
    exchange.hold(weightOfMessage(state.whole));
    return state.copy();
  };
  const innermost = (): unknown => {
    // A utility process is always asked, so that the read comes after the page's earlier calls.
    if (remote) return remote.read(exchange).then(lend);
    if (known) return lend(known);
    return implementation[derived.initialState(route.member.name)]!(exchange.call);
  };
  exchange.run(innermost, (result) => {
    if (!exchange.mayContinue()) return exchange.release();
    const serving = route.service.bindings.serving(connection.where) ?? binding;
    // While this read was waiting, another implementation or an update may have come.
    if (serving !== binding || serving.implementation !== implementation)
      return read(exchange, serving, blocked);
    const latest = binding.updates.get(route.id);
    const isKnown = known && (middleware.length === 0 || isSame(result, known.value));
    if (latest && (isKnown || !known)) return reply(exchange, latest, tick(), blocked);
    const found = isKnown ? known : exchange.accept(checkState(route, result, binding));
    if (!found) return exchange.release();
    reply(exchange, latest ? found : remember(route.id, found, binding), startedAt, blocked);
  });
}

/** The weight of a state that main would send, copy or check once more for this page. */
function noteRepeat(exchange: Exchange, binding: Binding, blocked?: Blocked): number {
  const { connection, side, route } = exchange;
  const held = heldState(connection, side, route);
  const updated = binding.updates.get(route.id);
  const state = updated ?? binding.initialStates.get(route.id);
  if (!state) return 0;
  const { lastAsked } = held;
  held.lastAsked = state.version;
  const hasLostIt = held.version === undefined || (blocked && blocked.version !== held.lastRead);
  const isSentAgain = held.isLost || (state.version === held.lastRead && hasLostIt);
  const isCopiedAgain = route.service.settings.middleware.length > 0 && lastAsked === state.version;
  const isCheckedAgain = !updated && lastAsked !== undefined;
  return isSentAgain || isCopiedAgain || isCheckedAgain ? weightOfMessage(state.whole) : 0;
}

export function readStore(exchange: Exchange, binding: Binding, blocked?: Blocked): void {
  const { connection, side, route } = exchange;
  // Main reads for many pages, and has had each wait its turn.
  if (connection.isMain) return read(exchange, binding, blocked);
  const { account } = connection;
  const held = heldState(connection, side, route);
  // A blocked page takes its state in the reply, so that read shares no turn, and waits for no other.
  const turns = blocked
    ? new ReadTurns(account, route)
    : (held.turns ??= new ReadTurns(account, route));
  turns.add({
    exchange,
    noteRepeat: () => noteRepeat(exchange, binding, blocked),
    start: () => read(exchange, binding, blocked),
  });
}
