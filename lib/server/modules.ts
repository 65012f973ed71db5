import type { Access } from '../access/access.js';
import type { Interface, Module } from '../schema/model.js';
import { enumObjects } from '../wire/manifest.js';
import { put, type Fields } from '../wire/objects.js';
import { createRendererApi } from './dispatchers.js';
import { EventQueue } from './event-queue.js';
import { warn } from './log.js';
import { enumsAmong } from './manifests.js';
import type { Settings } from './options.js';
import { createMainApi } from './questions.js';
import type { RegisteredModule, Server } from './server.js';
import { buildServices } from './services.js';
import { offerLate } from './welcome.js';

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
  const registered = { name, api: { ...api, ...enums }, firstRoute, enums, services };
  server.modules.set(name, registered);
  const isAnyTraced = server.services.some((service) => service.settings.isTraced);
  server.traceLog = isAnyTraced ? (server.platform.traceLog ?? warn) : undefined;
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
  for (const connection of server.connections) {
    for (const service of services) server.tellPlace(service, connection, 'moved');
    // A call that this ends may be the one that goes on to register a successor.
    connection.announce(services.filter((service) => connection.granted.includes(service)));
    connection.dropUnregistered();
  }
  for (const { bindings } of services) bindings.delegation?.release();
  for (const connection of server.connections) connection.tellWatchers();
}
