// A [RendererAPI] as the app sees it: implementations, and the dispatchers that they get.
import type { Writer } from '../values/codec.js';
import { derived } from '../wire/manifest.js';
import { EVENT, memberMessage } from '../wire/messages.js';
import { requireMethods } from '../wire/objects.js';
import type { Binding, Delegation } from './bindings.js';
import type { Connection } from './connection.js';
import type { Addressees } from './event-queue.js';
import type { Server } from './server.js';
import { invalidArgument, type Route, type Service } from './services.js';
import type { StoreState } from './store-state.js';
import { editedState, publish, updatedState } from './store-updates.js';
import { startTrace, traceUpdate, type Trace } from './trace.js';

type Dispatcher = Record<string, (...args: unknown[]) => unknown>;

function checkImplementation({ model }: Service, implementation: unknown): void {
  const names = model.members
    .filter(({ kind, notImplemented }) => kind !== 'event' && !notImplemented)
    .map(({ kind, name }) => (kind === 'store' ? derived.initialState(name) : name));
  requireMethods(model.name, implementation, names);
}

/** The pages among these that pass the validator right now. */
function audience(server: Server, service: Service, addressees: Addressees): Connection[] {
  const pages: Connection[] = [];
  for (const connection of server.connections)
    if (addressees.includes(connection) && connection.mayHear(service)) pages.push(connection);
  return pages;
}

export function dispatchEvent(
  server: Server,
  route: Route,
  args: unknown[],
  to: Addressees,
  references: Writer['references'] = 'run',
): void {
  const trace = startTrace(server.traceLog, route);
  const written = route.args.writeChecked(args, references);
  if (!written.ok) throw invalidArgument(route, written.reason);
  const message = memberMessage(EVENT, route.id, written.value);
  if (route.member.queued) return server.queues.get(route)?.add(message, to, trace);
  server.line.together(() => {
    for (const each of audience(server, route.service, to)) {
      const sides = each.audienceOf(route.service);
      if (sides.length > 0) trace?.sent(each, message.body);
      each.downlink.post(sides, message);
    }
    trace?.dispatched();
  });
}

function eventMethods(server: Server, { routes }: Service, to: Addressees): Dispatcher {
  const methods: Dispatcher = {};
  for (const route of routes) {
    const { name, kind, notImplemented } = route.member;
    if (kind === 'event' && !notImplemented)
      methods[derived.dispatch(name)] = (...args) => dispatchEvent(server, route, args, to);
  }
  return methods;
}

/** A dispatcher's `to` and `except`. */
function aimingMethods(server: Server, service: Service, all: Addressees): Dispatcher {
  const aim = (method: 'to' | 'except', given: unknown): Dispatcher => {
    const targets = [given].flat();
    for (const target of targets)
      server.platform.checkTarget(`${service.model.name}: ${method}()`, target);
    const isTarget = ({ sender, frame, pageId }: Connection): boolean =>
      targets.some((target) => target === sender || target === frame || target === pageId);
    const areClosed = (): boolean => targets.every(server.platform.isClosed);
    return eventMethods(server, service, {
      includes: (page) => all.includes(page) && isTarget(page) === (method === 'to'),
      areGone: () => all.areGone() || (method === 'to' && areClosed()),
    });
  };
  return { to: (target) => aim('to', target), except: (target) => aim('except', target) };
}

function endDelegation({ bindings }: Service): void {
  const { delegation } = bindings;
  bindings.delegation = undefined;
  delegation?.release();
}

/** Puts a utility process, or nothing, in the place of the app-wide implementation. */
export function delegate(server: Server, service: Service, to: () => Delegation | undefined): void {
  const { bindings } = service;
  endDelegation(service);
  bindings.set(undefined, undefined);
  bindings.delegation = to();
  bindings.wasDelegated = true;
  const hasNoOwn = ({ frame, sender }: Connection): boolean =>
    !bindings.get(frame) && !bindings.get(sender);
  server.catchUp(service, [...server.connections].filter(hasNoOwn));
}

/**
 * Replacing an implementation keeps its binding, so work that the old one began can still report
 * through the old dispatcher. Only the current dispatcher can dispose.
 */
function bind(server: Server, service: Service, implementation: unknown, scope?: object): object {
  checkImplementation(service, implementation);
  const { bindings } = service;
  const all: Addressees = {
    includes: (connection) => bindings.serving(connection) === binding,
    areGone: () => bindings.get(scope) !== binding || (!!scope && server.platform.isClosed(scope)),
  };
  const served = (): Connection[] => audience(server, service, all);
  const dispatcher: Dispatcher = {
    ...eventMethods(server, service, all),
    ...aimingMethods(server, service, all),
    dispose() {
      if (bindings.get(scope)?.dispatcher !== dispatcher) return;
      const orphans = served();
      bindings.set(scope, undefined);
      server.catchUp(service, orphans);
    },
  };
  for (const route of service.routes.filter(({ member }) => member.kind === 'store')) {
    const { name } = route.member;
    const show = (trace: Trace | undefined, state: StoreState): void =>
      server.line.together(() => publish(route, binding, state, served(), trace));
    dispatcher[derived.update(name)] = (state) =>
      show(traceUpdate(server.traceLog, route), updatedState(route, binding, state));
    dispatcher[derived.edit(name)] = (change) =>
      show(traceUpdate(server.traceLog, route), editedState(route, binding, change));
  }
  const fresh = { implementation, dispatcher, updates: new Map(), initialStates: new Map() };
  const binding: Binding = Object.assign(bindings.get(scope) ?? {}, fresh as Binding);
  if (!scope) endDelegation(service);
  bindings.set(scope, binding);
  server.catchUp(service, served());
  return dispatcher;
}

export function createRendererApi(server: Server, service: Service): object {
  return {
    setImplementation: (implementation: unknown) => bind(server, service, implementation),
    for(target: unknown) {
      server.platform.checkTarget(`${service.model.name}.for`, target);
      return {
        setImplementation: (implementation: unknown) =>
          bind(server, service, implementation, target as object),
      };
    },
    runIn: (entry: unknown, options?: object) => server.platform.runIn!(service, entry, options),
    getDispatcher: (target?: object) => service.bindings.get(target)?.dispatcher,
  };
}
