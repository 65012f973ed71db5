import { pack } from '../wire/codec.js';
import { derived } from '../wire/manifest.js';
import { EVENT, STALE } from '../wire/messages.js';
import { requireMethods } from '../wire/objects.js';
import type { RendererApi } from './api.js';
import type { Binding } from './bindings.js';
import { UNCLONEABLE } from './exchange.js';
import { checkTarget } from './frames.js';
import type { Contents, Frame } from './host.js';
import { audienceOf, type Page } from './page.js';
import type { Pages } from './pages.js';
import type { Sender } from './sender.js';
import { invalidArgument, type Route, type Service } from './services.js';
import { updateStore } from './stores.js';

type Scope = Contents | Frame | undefined;

function checkImplementation({ model }: Service, implementation: unknown): void {
  const names = model.members
    .filter(({ kind, notImplemented }) => kind !== 'event' && !notImplemented)
    .map(({ kind, name }) => (kind === 'store' ? derived.initialState(name) : name));
  requireMethods(model.name, implementation, names);
}

/** The pages that an implementation serves and that pass the validator right now. */
function audience(service: Service, binding: Binding, pages: Pages): Page[] {
  const served: Page[] = [];
  for (const page of pages.all()) {
    if (service.bindings.serving(page) === binding && page.mayUse(service)) served.push(page);
  }
  return served;
}

function dispatchEvent(route: Route, args: unknown[], pages: Page[], sender: Sender): void {
  const checked = route.validator.checkArguments(args);
  if (!checked.ok) throw invalidArgument(route, checked.reason);
  if (pages.length === 0) return;
  const packed = pack([EVENT, route.id, ...checked.value], !checked.borrows);
  let wasCaptured = true;
  const wasSent = sender.together(() => {
    for (const { pusher } of pages) wasCaptured &&= pusher.post(audienceOf(route.service), packed);
  });
  if (!wasCaptured || !wasSent) throw invalidArgument(route, UNCLONEABLE);
}

/** Tells pages that another implementation serves them now. */
function restartStores({ routes }: Service, pages: Page[]): void {
  for (const route of routes.filter(({ member }) => member.kind === 'store')) {
    for (const page of pages) page.pusher.post(audienceOf(route.service), pack([STALE, route.id]));
  }
}

/**
 * Replacing an implementation keeps its binding, so work that the old one began can still report
 * through the old dispatcher. Only the current dispatcher can dispose.
 */
function bind(service: Service, scope: Scope, implementation: unknown, pages: Pages): object {
  checkImplementation(service, implementation);
  const { bindings } = service;
  const { sender } = pages;
  const served = (): Page[] => audience(service, binding, pages);
  const dispatcher: Record<string, (...args: unknown[]) => void> = {
    dispose() {
      if (bindings.get(scope)?.dispatcher !== dispatcher) return;
      const orphans = served();
      bindings.set(scope, undefined);
      restartStores(service, orphans);
    },
  };
  for (const route of service.routes) {
    const { name, kind, notImplemented } = route.member;
    if (kind === 'store')
      dispatcher[derived.update(name)] = (state) =>
        void sender.together(() => updateStore(route, binding, state, served()));
    if (kind === 'event' && !notImplemented)
      dispatcher[derived.dispatch(name)] = (...args) =>
        dispatchEvent(route, args, served(), sender);
  }
  const fresh = { implementation, dispatcher, states: new Map() } as Binding;
  const binding: Binding = Object.assign(bindings.get(scope) ?? fresh, fresh);
  bindings.set(scope, binding);
  restartStores(service, served());
  return dispatcher;
}

export function createRendererApi(service: Service, pages: Pages): RendererApi<unknown, object> {
  const { name } = service.model;
  return {
    setImplementation: (implementation) => bind(service, undefined, implementation, pages),
    for(target) {
      checkTarget(`${name}.for`, target);
      return {
        setImplementation: (implementation) => bind(service, target, implementation, pages),
      };
    },
    getDispatcher: (target) => service.bindings.get(target)?.dispatcher,
  };
}
