import type { Checked } from '../values/checked-payload.js';
import { isSame } from '../values/same.js';
import { derived } from '../wire/manifest.js';
import { memberMessage, STATE_READ } from '../wire/messages.js';
import { isObject } from '../wire/objects.js';
import type { Binding } from './bindings.js';
import { ONLY } from './downlink.js';
import type { Exchange } from './exchange.js';
import type { Route } from './services.js';
import type { StoreState } from './store-state.js';
import { checkState, tick } from './store-updates.js';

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
  const sent = connection.held[side].get(route);
  const { version } = state;
  // An older state never replaces a newer one.
  if (!blocked && sent && sent.asOf > asOf) return exchange.resolve();
  connection.held[side].set(route, { version, asOf });
  const wasSent = sent?.version === version;
  if (blocked)
    return exchange.resolve(wasSent && blocked.version === version ? undefined : state.whole);
  if (!wasSent) {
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

export function readStore(exchange: Exchange, binding: Binding, blocked?: Blocked): void {
  const { connection, route } = exchange;
  const { implementation } = binding;
  const atStart = binding.updates.get(route.id);
  const startedAt = tick();
  const hasMiddleware = route.service.settings.middleware.length > 0;
  const read = (): unknown => {
    // A utility process is always asked, so that the read comes after the page's earlier calls.
    if (!atStart || binding.remote)
      return implementation[derived.initialState(route.member.name)]!(exchange.call);
    // Middleware gets a copy, so that what it changes reaches this page alone.
    return hasMiddleware ? atStart.copy() : undefined;
  };
  const finish = (result: unknown, check: Check): void => {
    if (!exchange.mayContinue()) return exchange.release();
    const serving = route.service.bindings.serving(connection) ?? binding;
    // While this read was waiting, another implementation or an update may have come.
    if (serving !== binding || serving.implementation !== implementation)
      return readStore(exchange, serving, blocked);
    const latest = binding.updates.get(route.id);
    const given = binding.remote ? latest : atStart;
    if (latest && (!given || !hasMiddleware || isSame(result, given.value)))
      return reply(exchange, latest, tick(), blocked);
    const found = exchange.accept(check());
    if (!found) return exchange.release();
    reply(exchange, latest ? found : remember(route.id, found, binding), startedAt, blocked);
  };
  exchange.run(read, (result) => {
    if (atStart || blocked || !isObject(result))
      return finish(result, () => checkState(route, result, binding));
    // The other reads of this packet ask first.
    const check = sharedCheck(route, result, binding);
    void Promise.resolve().then(() => finish(result, check));
  });
}
