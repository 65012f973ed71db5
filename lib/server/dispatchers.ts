// A [RendererAPI] as the app sees it: implementations, and the dispatchers that they get.
import { derived } from '../wire/manifest.js';
import { EVENT, memberMessage, STALE } from '../wire/messages.js';
import { requireMethods } from '../wire/objects.js';
import type { Binding } from './bindings.js';
import type { Connection } from './connection.js';
import type { Server } from './server.js';
import { invalidArgument, type Route, type Service } from './services.js';
import type { StoreState } from './store-state.js';
import { editedState, publish, updatedState } from './store-updates.js';

type Dispatcher = Record<string, (...args: unknown[]) => unknown>;

function checkImplementation({ model }: Service, implementation: unknown): void {
  const names = model.members
    .filter(({ kind, notImplemented }) => kind !== 'event' && !notImplemented)
    .map(({ kind, name }) => (kind === 'store' ? derived.initialState(name) : name));
  requireMethods(model.name, implementation, names);
}

/** The pages that an implementation serves and that pass the validator right now. */
function audience(server: Server, service: Service, binding: Binding): Connection[] {
  const served: Connection[] = [];
  for (const connection of server.connections) {
    if (service.bindings.serving(connection) === binding && connection.mayHear(service))
      served.push(connection);
  }
  return served;
}

function dispatchEvent(server: Server, route: Route, args: unknown[], to: Connection[]): void {
  const written = route.args.writeChecked(args);
  if (!written.ok) throw invalidArgument(route, written.reason);
  const message = memberMessage(EVENT, route.id, written.value);
  server.line.together(() => {
    for (const each of to) each.downlink.post(each.audienceOf(route.service), message);
  });
}

/** Tells pages that another implementation serves them now. */
function restartStores(service: Service, connections: Connection[]): void {
  for (const { id } of service.routes.filter(({ member }) => member.kind === 'store')) {
    for (const each of connections)
      each.downlink.post(each.audienceOf(service), memberMessage(STALE, id));
  }
}

/**
 * Replacing an implementation keeps its binding, so work that the old one began can still report
 * through the old dispatcher. Only the current dispatcher can dispose.
 */
function bind(server: Server, service: Service, implementation: unknown, scope?: object): object {
  checkImplementation(service, implementation);
  const { bindings } = service;
  const served = (): Connection[] => audience(server, service, binding);
  const dispatcher: Dispatcher = {
    dispose() {
      if (bindings.get(scope)?.dispatcher !== dispatcher) return;
      const orphans = served();
      bindings.set(scope, undefined);
      restartStores(service, orphans);
    },
  };
  for (const route of service.routes) {
    const { name, kind, notImplemented } = route.member;
    if (kind === 'store') {
      const show = (state: StoreState): void =>
        server.line.together(() => publish(route, binding, state, served()));
      dispatcher[derived.update(name)] = (state) => show(updatedState(route, state));
      dispatcher[derived.edit(name)] = (change) => show(editedState(route, binding, change));
    } else if (kind === 'event' && !notImplemented) {
      dispatcher[derived.dispatch(name)] = (...args) =>
        dispatchEvent(server, route, args, served());
    }
  }
  const fresh = { implementation, dispatcher, updates: new Map(), initialStates: new Map() };
  const binding: Binding = Object.assign(bindings.get(scope) ?? {}, fresh as Binding);
  bindings.set(scope, binding);
  restartStores(service, served());
  return dispatcher;
}

export function createRendererApi(server: Server, service: Service): object {
  return {
    setImplementation: (implementation: unknown) => bind(server, service, implementation),
    for(target: unknown) {
      server.platform.checkTarget(`${service.model.name}.for`, target);
      return {
        setImplementation: (implementation: unknown) =>
          bind(server, service, implementation, target),
      };
    },
    getDispatcher: (target?: object) => service.bindings.get(target)?.dispatcher,
  };
}
