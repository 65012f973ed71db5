// What a dispatcher has for one store.
import { isKeyed } from '../../schema/model.js';
import { derived } from '../../wire/manifest.js';
import { memberMessage, plainBody, STALE } from '../../wire/messages.js';
import type { Binding } from '../modules/bindings.js';
import { invalidArgument, type Route } from '../modules/services.js';
import type { Connection } from '../pages/connection.js';
import type { Server } from '../server.js';
import { traceUpdate } from '../trace/trace.js';
import type { StoreKey } from './cells.js';
import type { StoreState } from './state.js';
import { dropKey, editedState, publish, updatedState } from './updates.js';

function checkedKey(route: Route, key: unknown): StoreKey {
  const checked = route.key.writeChecked([key]);
  if (!checked.ok) throw invalidArgument(route, checked.reason);
  return key as StoreKey;
}

export function storeMethods(
  server: Server,
  route: Route,
  binding: () => Binding,
  audience: () => Connection[],
): Record<string, (...args: unknown[]) => void> {
  const { id, service, member } = route;
  const change = (key: StoreKey, next: () => StoreState): void => {
    // What goes through main is traced there.
    const trace = server.mainFor(service) ? undefined : traceUpdate(server.traceLog, route);
    const state = next();
    server.line.together(() =>
      publish(route, binding().cells.open(id, key), state, audience, trace),
    );
  };
  const update = (key: StoreKey, state: unknown): void =>
    change(key, () => updatedState(route, binding(), state));
  const edit = (key: StoreKey, task: unknown): void =>
    change(key, () => editedState(route, binding().cells.find(id, key), task));
  if (!isKeyed(member)) {
    return {
      [derived.update(member.name)]: (state) => update(undefined, state),
      [derived.edit(member.name)]: (task) => edit(undefined, task),
    };
  }
  return {
    [derived.update(member.name)]: (key, state) => update(checkedKey(route, key), state),
    [derived.edit(member.name)]: (key, task) => edit(checkedKey(route, key), task),
    [derived.drop(member.name)](key) {
      const cell = binding().cells.find(id, checkedKey(route, key));
      // A read of it may be in main's middleware, which this process knows nothing of yet.
      const main = server.mainFor(service);
      main?.downlink.post(main.audienceOf(service), memberMessage(STALE, id, plainBody(key)));
      if (cell) server.line.together(() => dropKey(cell));
    },
  };
}
