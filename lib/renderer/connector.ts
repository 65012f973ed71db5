import { PROTOCOL } from '../wire/messages.js';
import { put, type Fields } from '../wire/objects.js';
import { absentInterface, untilGiven, withFallback } from './absent.js';
import type { Exposed, Interfaces } from './interfaces.js';

export type Aliases = Record<string, string | readonly string[] | undefined>;
export interface ConnectorOptions {
  legacyAliases?: Aliases;
  absent?: unknown;
}
export type Connector = (module: string, options?: ConnectorOptions) => Fields;

/**
 * Where a world keeps its one connector. All bundles in a page share it, an app's own preload finds
 * the one that reaches unbridged interfaces, and eipc/testing puts its own here.
 */
export const CONNECTOR = Symbol.for(`eipc.connector.${PROTOCOL}`);
export const world = globalThis as { [CONNECTOR]?: Connector } & Fields;

const LOG_HINT = "An unpackaged app's main process logs why it withholds an interface";

function whyAbsent(offer: Interfaces | undefined, module: string): string {
  if ('WorkerGlobalScope' in world)
    return 'this is a worker, and workers cannot reach main. Call from the page, and pass the result on with postMessage';
  if (!offer) {
    return `either the window lacks eipc's preload (webPreferences.preload), or this page passes no validator of a [ContextBridge] interface. ${LOG_HINT}`;
  }
  const exposed = offer.all.map((each) => `${each.module.name}.${each.name}`);
  return (
    offer.link.problem ??
    `check its name, its [ContextBridge] tag, its validator, and that module "${module}" was registered ` +
      `before the page loaded. ${LOG_HINT}. Exposed here: ${exposed.join(', ') || 'nothing'}`
  );
}

export function wantsUndefined(options: ConnectorOptions | undefined): boolean {
  const absent = options?.absent;
  if (absent === undefined || absent === 'undefined') return absent !== undefined;
  throw new TypeError("connect takes { absent: 'undefined' }, with the quotes, or no absent.");
}

function givenBy(offer: Interfaces, module: string): Fields {
  offer.askForMore();
  const found = { ...offer.enumsOf(module) };
  for (const each of offer.all) if (each.module.name === module) put(found, each.name, each.api());
  return found;
}

/** `offer` is what a preload of this release gave. Without one, `shellOf` gives the interfaces. */
export function createConnector(
  offer: Interfaces | undefined,
  shellOf: (module: string) => Fields = () => ({}),
): Connector {
  /** The same each time, since a component may call `connect` while it renders. */
  const standIns = new Map<string, object>();
  return (module, options) => {
    const aliases = options?.legacyAliases;
    const isOptional = wantsUndefined(options);
    const given = (): Fields => (offer ? givenBy(offer, module) : shellOf(module));
    const find = (name: string, found: Fields): object | undefined => {
      const names = [name, ...[aliases?.[name] ?? []].flat()];
      const current = names.find((each) => Object.hasOwn(found, each));
      if (current) return found[current] as object;
      const isRenamed = (each: Exposed): boolean =>
        each.module.name === module && each.aliases.includes(name);
      return offer?.all.find(isRenamed)?.api();
    };
    const standIn = (name: string): object => {
      const absent = absentInterface(name, whyAbsent(offer, module));
      if (!offer?.link.moreModules) return absent;
      const key = `${module} ${name}`;
      if (!standIns.has(key))
        standIns.set(
          key,
          untilGiven(() => find(name, given()), absent),
        );
      return standIns.get(key)!;
    };
    const found = given();
    return withFallback(found, (name) =>
      isOptional ? find(name, given()) : (find(name, found) ?? standIn(name)),
    );
  };
}
