import type { RegisterOptions } from '../server/api.js';
import { resolveOptions, type AppSettings } from '../server/options.js';
import type { ModuleName } from '../wire/modules.js';
import type { RegisteredModule, SchemaInput } from './api.js';
import type { Host } from './host.js';
import { requireHub } from './hub.js';
import { loadModule } from './load.js';

const unregistered = new WeakSet<object>();

function appSettings({ isPackaged }: Host): AppSettings {
  // Whoever starts a packaged app sets its variables, and must not get the development rules.
  const { EIPC_ENV, NODE_ENV, EIPC_TRACE }: NodeJS.ProcessEnv = isPackaged ? {} : process.env;
  return {
    isPackaged,
    environment: EIPC_ENV || NODE_ENV || 'production',
    isTraced: EIPC_TRACE === '1',
  };
}

/** Loads a schema and serves it to pages. Gives the module's interfaces by name. */
export function registerSchema<Input extends SchemaInput, Name extends ModuleName = never>(
  schema: Input,
  options: RegisterOptions<Name> = {},
): RegisteredModule<Input, Name> {
  const hub = requireHub('registerSchema');
  const settings = resolveOptions(options, appSettings(hub.host));
  const module = loadModule(schema, options.module, hub.host.getAppPath(), settings);
  return hub.add(module, settings) as RegisteredModule<Input, Name>;
}

/** Removes a module, given what `registerSchema` returned. Its unfinished calls are denied. */
export function unregisterSchema(api: object): void {
  const hub = requireHub('unregisterSchema');
  const module = [...hub.server.modules.values()].find((each) => each.api === api);
  if (module) {
    hub.remove(module);
    unregistered.add(api);
  } else if (!unregistered.has(api)) {
    throw new TypeError('unregisterSchema takes the whole object that registerSchema returned.');
  }
}
