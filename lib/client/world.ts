import { PROTOCOL } from '../wire/messages.js';
import type { Fields } from '../wire/objects.js';

export type Aliases = Record<string, string | readonly string[] | undefined>;
export interface ConnectorOptions {
  legacyAliases?: Aliases;
  absent?: unknown;
}
export type Connector = (module: string, options?: ConnectorOptions) => Fields;

/**
 * Where a preload's world keeps the connector that reaches unbridged interfaces, for the app's own
 * preload to find. eipc/testing puts its own here.
 */
export const CONNECTOR = Symbol.for(`eipc.connector.${PROTOCOL}`);
export const world = globalThis as { [CONNECTOR]?: Connector } & Fields;
