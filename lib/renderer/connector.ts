import { PROTOCOL } from '../wire/messages.js';
import { put, type Fields } from '../wire/objects.js';
import { absentInterface, isProbe, untilGiven } from './absent.js';
import type { Interfaces } from './interfaces.js';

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
/** Where a page keeps what it has taken from its preload. All its bundles share that. */
export const OFFER = Symbol.for(`eipc.offer.${PROTOCOL}`);
export const world = globalThis as { [CONNECTOR]?: Connector; [OFFER]?: Interfaces } & Fields;

const LOG_HINT = "An unpackaged app's main process logs why it withholds an interface";

function whyAbsent(offer: Interfaces | undefined, module: string): string {
  if ('WorkerGlobalScope' in world)
    return 'this is a worker, and workers cannot reach main. Call from the page, and pass the result on with postMessage';
  if (!offer) {
    return `either the window lacks eipc's preload (webPreferences.preload), or this page passes no validator of a [ContextBridge] interface, or main has not registered module "${module}". ${LOG_HINT}`;
  }
  const exposed = offer.all.map((each) => `${each.module.name}.${each.name}`);
  return (
    offer.link.problem ??
    `check its name, its [ContextBridge] tag, its validator, and that main has registered ` +
      `module "${module}". ${LOG_HINT}. Exposed here: ${exposed.join(', ') || 'nothing'}`
  );
}

export function wantsUndefined(options: ConnectorOptions | undefined): boolean {
  const absent = options?.absent;
  if (absent === undefined || absent === 'undefined') return absent !== undefined;
  throw new TypeError("connect takes { absent: 'undefined' }, with the quotes, or no absent.");
}

function givenBy(offer: Interfaces, module: string): Fields {
  const found = { ...offer.enumsOf(module) };
  for (const each of offer.all) if (each.module.name === module) put(found, each.name, each.api());
  return found;
}

const firstOf = (found: Fields, names: string[]): object | undefined =>
  names.map((name) => Object.hasOwn(found, name) && found[name]).find(Boolean) as
    object | undefined;

/** `names` are the one that the page wants, and then its old ones. */
function findIn(offer: Interfaces, module: string, names: string[]): object | undefined {
  const own = offer.all.filter((each) => each.module.name === module);
  for (const name of names) {
    const found =
      own.find((each) => each.name === name)?.api() ?? firstOf(offer.enumsOf(module), [name]);
    if (found) return found;
  }
  return own.find(({ aliases }) => aliases.includes(names[0]!))?.api();
}

/**
 * `currentOffer` gives what a preload of this release has given, which can come late. Without one,
 * `shellOf` gives the interfaces.
 */
export function createConnector(
  currentOffer: () => Interfaces | undefined,
  shellOf: (module: string) => Fields = () => ({}),
): Connector {
  const find = (module: string, names: string[]): object | undefined => {
    const offer = currentOffer();
    if (!offer) return firstOf(shellOf(module), names);
    offer.keepUp();
    const found = findIn(offer, module, names);
    if (found || !offer.mayGetMore(module)) return found;
    offer.askForMore();
    return findIn(offer, module, names);
  };
  /** The same each time, since a component may call `connect` while it renders. */
  const standIns = new Map<string, object>();
  const standIn = (module: string, names: string[]): object => {
    const key = [module, ...names].join(' ');
    const absent = (): object => absentInterface(names[0]!, whyAbsent(currentOffer(), module));
    if (!standIns.has(key))
      standIns.set(
        key,
        untilGiven(() => find(module, names), absent),
      );
    return standIns.get(key)!;
  };
  return (module, options) => {
    const isOptional = wantsUndefined(options);
    const offer = currentOffer();
    offer?.keepUp();
    if (offer?.mayGetMore(module)) offer.askForMore();
    const first = offer ? givenBy(offer, module) : shellOf(module);
    return new Proxy(
      { ...first },
      {
        get(given, name) {
          if (isProbe(name)) return Reflect.get(given, name);
          // Only an offer has successors, and what the app itself has put here stays.
          if (name in given && (!offer || given[name] !== first[name])) return given[name];
          const names = [name, ...[options?.legacyAliases?.[name] ?? []].flat()];
          return find(module, names) ?? (isOptional ? undefined : standIn(module, names));
        },
      },
    );
  };
}
