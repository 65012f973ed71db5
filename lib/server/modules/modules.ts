import type { Access } from '../../access/access.js';
import type { Interface, Module } from '../../schema/model.js';
import { enumObjects } from '../../wire/manifest.js';
import { hide, put, type Fields } from '../../wire/objects.js';
import { createRendererApi } from './dispatchers.js';
import { EventQueue } from '../events/event-queue.js';
import { warn } from '../errors/log.js';
import { enumsAmong } from '../pages/manifests.js';
import type { Settings } from './options.js';
import { createMainApi } from '../calls/questions.js';
import type { RegisteredModule, Server } from '../server.js';
import { buildServices } from './services.js';
import { announceModules } from '../pages/announce.js';
import { tellServingProcess } from '../pages/serving-process.js';
import { offerLate } from '../pages/welcome.js';

/** For what belongs to no one module. */
function applySettings(server: Server): void {
  const all = server.services.map(({ settings }) => settings);
  const isTraced = all.some((settings) => settings.isTraced);
  server.traceLog = isTraced ? (server.platform.traceLog ?? warn) : undefined;
  const limits = all.map((settings) => settings.limits.maxHeldBytes);
  if (limits.length > 0)
    Object.assign(server.heldLimits, { lowest: Math.min(...limits), highest: Math.max(...limits) });
}

export function addModule(
  server: Server,
  module: Module,
  settings: Settings,
  accessOf?: (model: Interface) => Access,
): RegisteredModule {
  const { name } = module;
  if (server.modules.has(name)) {
    throw new Error(
      `Module "${name}" is already registered. Register it once, with all its files, and export ` +
        'the result; or call unregisterSchema(api) first.',
    );
  }
  const firstRoute = server.routeCount;
  const services = buildServices(module, settings, () => server.routeCount++, accessOf);
  const api: Fields = {};
  for (const service of services) {
    const create = service.model.implementedIn === 'main' ? createRendererApi : createMainApi;
    put(api, service.model.name, create(server, service));
    for (const route of service.routes) {
      server.routes.set(route.id, route);
      if (route.member.queued) server.queues.set(route, new EventQueue(route, server.line));
    }
  }
  const enums = enumObjects(enumsAmong(module.declarations.values()));
  // Not enumerable, so that a loop over the module meets only interfaces.
  for (const [key, value] of Object.entries(enums)) hide(api, key, value);
  const registered = { name, api, firstRoute, enums, services };
  server.modules.set(name, registered);
  applySettings(server);
  // A utility process gives out no manifests.
  if (!accessOf) for (const connection of [...server.connections]) offerLate(connection, services);
  return registered;
}

/** Its unfinished calls are denied. */
export function removeModule(server: Server, { name, services }: RegisteredModule): void {
  server.modules.delete(name);
  for (const service of services) {
    service.isRegistered = false;
    for (const route of service.routes) {
      server.routes.delete(route.id);
      server.queues.delete(route);
    }
  }
  applySettings(server);
  for (const page of server.connections) {
    for (const service of services) tellServingProcess(service, page);
    // A call that this ends may be the one that goes on to register a successor.
    announceModules(
      page,
      services.filter((service) => page.grants.has(service)),
    );
    page.dropUnregistered();
  }
  server.main?.dropUnregistered();
  for (const { bindings } of services) bindings.get(undefined)?.remote?.release();
  for (const page of server.connections) page.tellWatchers();
  server.main?.tellWatchers();
}
