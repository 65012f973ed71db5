import { PROTOCOL } from '../wire/messages.js';
import { put, type Fields } from '../wire/objects.js';
import { absentInterface, withFallback } from './absent.js';
import type { Exposed } from './interfaces.js';

export type Aliases = Record<string, string | readonly string[] | undefined>;
export type Connector = (module: string, aliases?: Aliases) => Fields;

/** What a preload of this release has given its page. */
export interface Offer {
  /** Why nothing is exposed, where the cause is known. */
  problem: string | undefined;
  interfaces: Exposed[];
}

/**
 * Where a world keeps its one connector. All bundles in a page share it, an app's own preload finds
 * the one that reaches unbridged interfaces, and eipc/testing puts its own here.
 */
export const CONNECTOR = Symbol.for(`eipc.connector.${PROTOCOL}`);
export const world = globalThis as { [CONNECTOR]?: Connector } & Fields;

const LOG_HINT = "An unpackaged app's main process logs why it withholds an interface";

function whyAbsent(offer: Offer | undefined, module: string): string {
  if ('WorkerGlobalScope' in world)
    return 'this is a worker, and workers cannot reach main. Call from the page, and pass the result on with postMessage';
  if (!offer) {
    return `either the window lacks eipc's preload (webPreferences.preload), or this page passes no validator of a [ContextBridge] interface. ${LOG_HINT}`;
  }
  const exposed = offer.interfaces.map((each) => `${each.module.name}.${each.name}`);
  return (
    offer.problem ??
    `check its name, its [ContextBridge] tag, its validator, and that module "${module}" was registered ` +
      `before the page loaded. ${LOG_HINT}. Exposed here: ${exposed.join(', ') || 'nothing'}`
  );
}

/** `shellOf` gives a module's interfaces where there is no offer. */
export function createConnector(
  offer: Offer | undefined,
  shellOf?: (module: string) => Fields,
): Connector {
  return (module, aliases) => {
    const own = offer?.interfaces.filter((each) => each.module.name === module) ?? [];
    const found: Fields = shellOf?.(module) ?? {};
    for (const { name, api } of own) put(found, name, api());
    return withFallback(found, (name) => {
      const oldName = [aliases?.[name] ?? []].flat().find((old) => Object.hasOwn(found, old));
      const current = oldName ?? own.find((each) => each.aliases.includes(name))?.name;
      return current ? found[current] : absentInterface(name, whyAbsent(offer, module));
    });
  };
}
