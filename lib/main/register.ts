import type { ModuleName } from '../wire/modules.js';
import { put, type Fields } from '../wire/objects.js';
import type { RegisteredModule, RegisterOptions, SchemaInput } from './api.js';
import { closeRoute, openRoute } from './channels.js';
import { currentHub, type Hub } from './hub.js';
import { loadModule } from './load.js';
import { warn } from './log.js';
import { createMainApi } from './main-api.js';
import { resolveOptions } from './options.js';
import { createRendererApi } from './renderer-api.js';
import { buildServices, type Service } from './services.js';

const unregistered = new WeakSet<object>();

function requireHub(): Hub {
  const hub = currentHub();
  if (hub) return hub;
  throw new Error(
    "registerSchema runs in Electron's main process, and this is not it. Start the app with electron " +
      "(without ELECTRON_RUN_AS_NODE), or in a test, `import 'eipc/testing'` first.",
  );
}

function warnOfEarlyPages(hub: Hub, name: string, services: Service[]): void {
  if ([...hub.pages.all()].some((page) => services.some((service) => page.mayUse(service)))) {
    warn(
      `A page loaded before registerSchema of module "${name}", and will not have it until it reloads.`,
    );
  }
}

/** Loads a schema and serves it to pages. Gives the module's interfaces by name. */
export function registerSchema<const Input extends SchemaInput, Name extends ModuleName = never>(
  schema: Input,
  options: RegisterOptions<Name> = {},
): RegisteredModule<Input, Name> {
  const hub = requireHub();
  const settings = resolveOptions(options, hub.host.isPackaged);
  const module = loadModule(schema, options.module, hub.host.getAppPath(), settings);
  if (hub.modules.has(module.name)) {
    throw new Error(
      `Module "${module.name}" is already registered. Register it once, with all its files, and export ` +
        'the result; or call unregisterSchema(api) first.',
    );
  }
  const services = buildServices(module, settings, () => hub.routeCount++);
  const api: Fields = {};
  for (const service of services) {
    const create = service.model.implementedIn === 'main' ? createRendererApi : createMainApi;
    put(api, service.model.name, create(service, hub.pages));
    service.routes.forEach((route) => openRoute(hub, route));
  }
  hub.modules.set(module.name, { api, services });
  warnOfEarlyPages(hub, module.name, services);
  return api as RegisteredModule<Input, Name>;
}

/** Removes a module, given what `registerSchema` returned. Its unfinished calls are denied. */
export function unregisterSchema(api: object): void {
  const hub = requireHub();
  const entry = [...hub.modules].find(([, module]) => module.api === api);
  if (!entry) {
    if (unregistered.has(api)) return;
    throw new TypeError('unregisterSchema takes the whole object that registerSchema returned.');
  }
  const [name, { services }] = entry;
  hub.modules.delete(name);
  unregistered.add(api);
  for (const service of services) {
    service.isRegistered = false;
    service.routes.forEach((route) => closeRoute(hub, route));
  }
  for (const page of hub.pages.all()) page.dropUnregistered();
}
