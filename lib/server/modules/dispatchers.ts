// A [RendererAPI] as the app sees it: implementations, and the dispatchers that they get.
import { derived } from '../../wire/manifest.js';
import { memberMessage, STALE } from '../../wire/messages.js';
import { isObject, requireMethods } from '../../wire/objects.js';
import { warn } from '../errors/log.js';
import { narrow, type Addressees, type Aim } from '../events/addressees.js';
import { dispatchEvent } from '../events/dispatch.js';
import type { Connection } from '../pages/connection.js';
import type { Server } from '../server.js';
import { Cells } from '../stores/cells.js';
import { storeMethods } from '../stores/methods.js';
import type { Binding } from './bindings.js';
import { withGaps } from './gaps.js';
import type { Service } from './services.js';

type Dispatcher = Record<string, (...args: unknown[]) => unknown>;

/** While a dev server watches, the schema is saved before its implementation, and main must go on. */
function checked({ model, settings }: Service, implementation: unknown): unknown {
  const names = model.members
    .filter(({ kind, notImplemented }) => kind !== 'event' && !notImplemented)
    .map(({ kind, name }) => (kind === 'store' ? derived.initialState(name) : name));
  try {
    requireMethods(model.name, implementation, names);
    return implementation;
  } catch (error) {
    if (!settings.isWatched || !isObject(implementation)) throw error;
    warn(
      `${(error as Error).message} Such calls fail with NOT_IMPLEMENTED, and a built app would not start.`,
    );
    return withGaps(implementation);
  }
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
  const aim = (method: Aim['method'], given: unknown): Dispatcher => {
    const targets = [given].flat();
    for (const target of targets)
      server.platform.checkTarget(`${service.model.name}: ${method}()`, target);
    return eventMethods(server, service, narrow(all, { method, targets }, server.isClosed));
  };
  return { to: (target) => aim('to', target), except: (target) => aim('except', target) };
}

/**
 * Replacing an implementation keeps its binding, so work that the old one began can still report
 * through the old dispatcher. Only the current dispatcher can dispose.
 */
function bind(server: Server, service: Service, given: unknown, scope?: object): object {
  const implementation = checked(service, given);
  const { bindings, routes } = service;
  const main = server.mainFor(service);
  const all: Addressees = {
    includes: ({ where }) => bindings.serving(where) === binding,
    areGone: () => bindings.get(scope) !== binding || (!!scope && server.isClosed(scope)),
  };
  const served = (): Connection[] => server.audience(service, all);
  const dispatcher: Dispatcher = {
    ...eventMethods(server, service, all),
    ...aimingMethods(server, service, all),
    dispose() {
      if (bindings.get(scope)?.dispatcher !== dispatcher) return;
      const orphans = [...server.connections].filter(all.includes);
      bindings.set(scope, undefined);
      for (const { id, member } of routes)
        if (member.queued) main?.downlink.post(main.audienceOf(service), memberMessage(STALE, id));
      server.catchUp(service, main ? [main] : orphans);
    },
  };
  for (const route of routes.filter(({ member }) => member.kind === 'store'))
    Object.assign(
      dispatcher,
      storeMethods(server, route, () => binding, served),
    );
  const earlier = bindings.get(scope);
  const fresh = { implementation, dispatcher, cells: new Cells() };
  const binding = Object.assign(earlier && !earlier.remote ? earlier : {}, fresh) as Binding;
  bindings.set(scope, binding);
  server.catchUp(service, main ? [main] : [...server.connections].filter(all.includes));
  earlier?.remote?.release();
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
