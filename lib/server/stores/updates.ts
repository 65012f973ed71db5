import type { Checked } from '../../values/checked-payload.js';
import { derived } from '../../wire/manifest.js';
import { memberMessage, PATCH, STALE, STATE, type Message } from '../../wire/messages.js';
import { isObject, isPlainObject, isThenable } from '../../wire/objects.js';
import { referencesFor, type Binding } from '../modules/bindings.js';
import type { Connection } from '../pages/connection.js';
import { ONLY } from '../pages/downlink.js';
import { weightOfMessage } from '../pages/weight.js';
import { warnOnce } from '../errors/log.js';
import { invalidArgument, labelOf, type Route } from '../modules/services.js';
import { heldState } from './held.js';
import { StoreState } from './state.js';
import type { Trace } from '../trace/trace.js';

// A page can go from one process to another, whose versions must not repeat those it holds.
let clock = Date.now() * 1000;
/** One clock numbers the versions of all stores, and says when each read began. */
export const tick = (): number => ++clock;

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

export function editedState(route: Route, { updates }: Binding, change: unknown): StoreState {
  const previous = updates.get(route.id);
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
    if (updates.get(route.id) !== previous)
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

/** A page that holds the previous state gets a patch, and any other the whole state. */
export function publish(
  route: Route,
  { updates, initialStates }: Binding,
  state: StoreState,
  audience: Connection[],
  trace: Trace | undefined,
): void {
  const previous = updates.get(route.id) ?? initialStates.get(route.id);
  updates.set(route.id, state);
  initialStates.delete(route.id);
  const now = tick();
  let whole: Message | undefined;
  let change: Message | undefined;
  const wholeMessage = (): Message => (whole ??= memberMessage(STATE, route.id, state.whole));
  const changeMessage = (): Message => {
    const patch = state.patchFrom(previous!);
    return patch ? memberMessage(PATCH, route.id, patch) : wholeMessage();
  };
  for (const connection of audience) {
    let message: Message | undefined;
    for (const side of connection.audienceOf(route.service)) {
      const held = heldState(connection, side, route);
      if (held.isLost) {
        // It must not buy a whole state with each edit. Told this, it reads, and that waits its turn.
        if (connection.account.repeatDelayMs(route) > 0) {
          connection.downlink.post(ONLY[side], memberMessage(STALE, route.id));
          continue;
        }
        connection.account.chargeRepeat(route, weightOfMessage(state.whole));
        held.isLost = false;
      }
      const holdsPrevious = previous && held.version === previous.version;
      held.version = state.version;
      held.asOf = now;
      message = holdsPrevious ? (change ??= changeMessage()) : wholeMessage();
      connection.downlink.post(ONLY[side], message);
    }
    if (message) trace?.sent(connection, message.body);
  }
  trace?.dispatched();
}
