import type { HidingEnums, ModuleName, ModulePart } from '../wire/modules.js';
import { createConnector } from '../client/connector.js';
import { CONNECTOR, world, type Aliases, type Connector } from '../client/world.js';
import { linkedInterfaces } from './preload-link.js';
import { fromWindow } from './window-fallback.js';

export interface ConnectOptions<Name = string> {
  /**
   * The schema's `[LegacyAlias]` names, such as `{ Notes: 'OldNotes' }`, for a page that may run
   * in an older app shell. That shell has never heard of the new names, so the page must say.
   */
  legacyAliases?: ModulePart<Name, 'aliases', Aliases>;
  /** The string `'undefined'` changes the result's type, so it has a signature of its own. */
  absent?: undefined;
}

let pageConnector: Connector | undefined;

/** Gives a module's interfaces and enums. One that this page was not given is `undefined`. */
export function connect<Name extends ModuleName>(
  module: Name,
  options: Omit<ConnectOptions<Name>, 'absent'> & { absent: 'undefined' },
): Partial<ModulePart<Name, 'renderer'>>;
/** Gives a module's interfaces. Using one that this page was not given fails with `NOT_EXPOSED`. */
export function connect<Name extends ModuleName>(
  module: Name,
  options?: ConnectOptions<Name>,
): HidingEnums<ModulePart<Name, 'renderer'>, Name>;
export function connect(module: string, options?: object): unknown {
  if (typeof module !== 'string')
    throw new TypeError('connect takes the name after "module" in the schema.');
  const connector =
    world[CONNECTOR] ?? (pageConnector ??= createConnector(linkedInterfaces, fromWindow));
  return connector(module, options);
}
