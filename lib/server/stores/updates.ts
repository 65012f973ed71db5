import type { Checked } from '../../values/checked-payload.js';
import { derived } from '../../wire/manifest.js';
import { PATCH, STALE, STATE, type Encoded } from '../../wire/messages.js';
import { isObject, isPlainObject, isThenable } from '../../wire/objects.js';
import { referencesFor, type Binding } from '../modules/bindings.js';
import type { Connection } from '../pages/connection.js';
import { weightOfMessage } from '../pages/weight.js';
import { warnOnce } from '../errors/log.js';
import { invalidArgument, labelOf, type Route } from '../modules/services.js';
import { heldState, type HeldState } from './held.js';
import type { Cell } from './cells.js';
import { StoreState, tick } from './state.js';
import { subscriptionsTo } from './subscriptions.js';
import type { Trace } from '../trace/trace.js';

export function checkState(
  { state: codec }: Route,
  input: unknown,
  binding: Binding,
): Checked<StoreState> {
  const { tangles } = codec;
  const checked = codec.check(input, referencesFor(binding));
  if (!checked.ok) return checked;
  const isTree = codec.tangles === tangles;
  return { ok: true, value: StoreState.of(codec, tick(), isTree, checked.value) };
}

export function updatedState(route: Route, binding: Binding, input: unknown): StoreState {
  const checked = checkState(route, input, binding);
  if (!checked.ok) throw invalidArgument(route, checked.reason);
  return checked.value;
}

export function editedState(route: Route, cell: Cell | undefined, change: unknown): StoreState {
  const previous = cell?.updated;
  const update = derived.update(route.member.name);
  const misuse = (problem: string): TypeError => new TypeError(`${labelOf(route)}: ${problem}.`);
  if (typeof change !== 'function') throw misuse('an edit takes a function, (draft) => { ... }');
  if (!previous) throw misuse(`there is no state to edit yet. Call ${update} first`);
  if (!isObject(previous.value) && previous.value !== null)
    throw misuse(`a state of type ${typeof previous.value} has no parts to edit. Use ${update}`);
  const { state: codec } = route;
  const { tangles } = codec;
  const checked = codec.edit(previous.value, (draft, drafts) => {
    const result: unknown = change(draft);
    if (isThenable(result)) throw misuse('an edit cannot be asynchronous. Await first, then edit');
    if (cell.updated !== previous)
      throw misuse('the store was changed from inside an edit. Make that change on the draft');
    const isNewState = (Array.isArray(result) || isPlainObject(result)) && !drafts.behind(result);
    if (isNewState && !drafts.wasWritten && !route.service.settings.isPackaged)
      warnOnce(route, 'edit', () => [
        `${labelOf(route)}: an edit returned a value, which is ignored, and changed nothing. Change the draft in place, or use ${update} (logged once)`,
      ]);
  });
  if (!checked.ok) throw invalidArgument(route, checked.reason);
  return previous.edited(tick(), codec.tangles === tangles, checked.value);
}

/** Who is sent an update. `audience` gives the pages of a store that takes no key. */
function recipientsOf(route: Route, cell: Cell, audience: () => Connection[]): HeldState[] {
  const { service } = route;
  if (cell.key !== undefined)
    return subscriptionsTo(cell).filter(
      ({ isAdmitted, page }) => isAdmitted && page.mayHear(service),
    );
  return audience().flatMap((page) =>
    page.audienceOf(service).map((side) => heldState(page, side, route)),
  );
}

/** A page must not buy a whole state with each edit. Told to read, it does, and that waits its turn. */
function mayHaveAgain(held: HeldState, state: StoreState): boolean {
  const { page, route } = held;
  if (page.account.repeatDelayMs(route) > 0) return false;
  page.account.chargeRepeat(route, weightOfMessage(state.whole));
  held.isLost = false;
  return true;
}

/** A page that holds the previous state gets a patch, and any other the whole state. */
export function publish(
  route: Route,
  cell: Cell,
  state: StoreState,
  audience: () => Connection[],
  trace: Trace | undefined,
): void {
  const previous = cell.updated ?? cell.initial;
  const isFirst = !cell.updated;
  const now = tick();
  Object.assign(cell, { updated: state, updatedAt: now, initial: undefined });
  if (isFirst) for (const each of subscriptionsTo(cell)) each.recharge();
  let change: { patch: Encoded | undefined } | undefined;
  const sent = trace && new Map<Connection, Encoded>();
  for (const held of recipientsOf(route, cell, audience)) {
    if (held.isLost && !mayHaveAgain(held, state)) {
      held.post(STALE);
      continue;
    }
    const holdsPrevious = previous && held.version === previous.version;
    const patch = holdsPrevious
      ? (change ??= { patch: state.patchFrom(previous) }).patch
      : undefined;
    held.version = state.version;
    held.asOf = now;
    held.post(patch ? PATCH : STATE, patch ?? state.whole);
    sent?.set(held.page, patch ?? state.whole);
  }
  for (const [page, body] of sent ?? []) trace!.sent(page, body);
  trace?.dispatched();
}

/** Forgets a key's state. Those who follow it read it anew. */
export function dropKey(cell: Cell): void {
  cell.retain().forget();
  cell.droppedAt = tick();
  for (const each of subscriptionsTo(cell)) each.requireNewRead();
  cell.release();
}
