import { node } from '../node/runtime.js';
import { resolveOptions, type AppSettings, type RegisterOptions } from '../server/index.js';
import type { ModuleName } from '../wire/modules.js';
import type { RegisteredModule, SchemaInput } from './api.js';
import type { Host } from './host.js';
import { requireHub, type Hub } from './hub.js';
import { loadModule } from './load.js';

const registeredByThisCopy = new WeakSet<object>();

/** A browser has no variables, and runs eipc/main only for tests and stories. */
const variables = (): NodeJS.ProcessEnv => node?.process.env ?? { NODE_ENV: 'test' };

function appSettings({ isPackaged, isInMemory }: Host, schema: unknown): AppSettings {
  // Whoever starts a packaged app sets its variables, and must not get the development rules.
  const { EIPC_ENV, NODE_ENV, EIPC_TRACE }: NodeJS.ProcessEnv = isPackaged ? {} : variables();
  // It is the runner that says "test", so the schema need not know that word.
  const isRunnersChoice = isInMemory && !EIPC_ENV && NODE_ENV === 'test';
  return {
    isPackaged,
    environment: EIPC_ENV || NODE_ENV || 'production',
    fallbackEnvironment: isRunnersChoice ? 'production' : undefined,
    isTraced: EIPC_TRACE === '1',
    isWatched: !isPackaged && [schema].flat().some((each) => Object(each).isWatched === true),
  };
}

/**
 * The hub outlives a test runner's `resetModules` and a browser's hot reload. Both run the app's
 * `registerSchema` again, and take away the code that could have unregistered the module.
 */
function dropLeftover(hub: Hub, name: string): void {
  const earlier = hub.host.isInMemory && hub.server.modules.get(name);
  if (earlier && !(node && registeredByThisCopy.has(earlier.api))) hub.remove(earlier);
}

/** Loads a schema and serves it to pages. Gives the module's interfaces by name. */
export function registerSchema<Input extends SchemaInput, Name extends ModuleName = never>(
  schema: Input,
  options: RegisterOptions<Name> = {},
): RegisteredModule<Input, Name> {
  const hub = requireHub('registerSchema');
  const settings = resolveOptions(options, appSettings(hub.host, schema));
  const module = loadModule(schema, options.module, hub.host.getAppPath(), settings);
  dropLeftover(hub, module.name);
  const api = hub.add(module, settings);
  registeredByThisCopy.add(api);
  return api as RegisteredModule<Input, Name>;
}

/** Removes a module, given what `registerSchema` returned. Its unfinished calls are denied. */
export function unregisterSchema(api: object): void {
  const hub = requireHub('unregisterSchema');
  const module = [...hub.server.modules.values()].find((each) => each.api === api);
  if (module) hub.remove(module);
  else if (!hub.hasRemoved(api)) {
    throw new TypeError('unregisterSchema takes the whole object that registerSchema returned.');
  }
}
