import { hide, put, type Fields } from '../wire/objects.js';
import { absentInterface, isProbe, untilGiven } from './absent.js';
import type { Interfaces } from './interfaces.js';
import { CONNECTOR, world, type Connector, type ConnectorOptions } from './world.js';

const LOG_HINT = "An unpackaged app's main process logs why it withholds an interface";

const isOnServer = (): boolean =>
  !('document' in world || 'WorkerGlobalScope' in world || world[CONNECTOR]);

function whyAbsent(linked: Interfaces | undefined, module: string): string {
  if ('WorkerGlobalScope' in world)
    return 'this is a worker, and workers cannot reach main. Call from the page, and pass the result on with postMessage';
  if (!linked) {
    return `either the window lacks eipc's preload (webPreferences.preload), or this page passes no validator of a [ContextBridge] interface, or main has not registered module "${module}". ${LOG_HINT}`;
  }
  const exposed = linked.all.map((each) => `${each.module.name}.${each.name}`);
  return (
    linked.link.problem ??
    `check its name, its [ContextBridge] tag, its validator, and that main has registered ` +
      `module "${module}". ${LOG_HINT}. Exposed here: ${exposed.join(', ') || 'nothing'}`
  );
}

export function wantsUndefined(options: ConnectorOptions | undefined): boolean {
  const absent = options?.absent;
  if (absent === undefined || absent === 'undefined') return absent !== undefined;
  throw new TypeError("connect takes { absent: 'undefined' }, with the quotes, or no absent.");
}

/** Enums are not enumerable, so that a loop over the module meets only interfaces. */
function givenBy(linked: Interfaces, module: string): Fields {
  const found: Fields = {};
  for (const each of linked.all) if (each.module.name === module) put(found, each.name, each.api());
  for (const [name, options] of Object.entries(linked.enumsOf(module)))
    if (!Object.hasOwn(found, name)) hide(found, name, options);
  return found;
}

const firstOf = (found: Fields, names: string[]): object | undefined =>
  names.map((name) => Object.hasOwn(found, name) && found[name]).find(Boolean) as
    object | undefined;

/** `names` are the one that the page wants, and then its old ones. */
function findIn(linked: Interfaces, module: string, names: string[]): object | undefined {
  const own = linked.all.filter((each) => each.module.name === module);
  for (const name of names) {
    const found =
      own.find((each) => each.name === name)?.api() ?? firstOf(linked.enumsOf(module), [name]);
    if (found) return found;
  }
  return own.find(({ aliases }) => aliases.includes(names[0]!))?.api();
}

/**
 * `linkedInterfaces` gives what a preload of this release has given, which can come late. Without one,
 * `fromWindow` gives the interfaces.
 */
export function createConnector(
  linkedInterfaces: () => Interfaces | undefined,
  fromWindow: (module: string) => Fields = () => ({}),
): Connector {
  const find = (module: string, names: string[]): object | undefined => {
    const linked = linkedInterfaces();
    if (!linked) return firstOf(fromWindow(module), names);
    linked.keepUp();
    const found = findIn(linked, module, names);
    if (found || !linked.mayGetMore(module)) return found;
    linked.askForMore();
    return findIn(linked, module, names);
  };
  /** The same each time, since a component may call `connect` while it renders. */
  const standIns = new Map<string, object>();
  const standIn = (module: string, names: string[]): object => {
    const key = [module, ...names].join(' ');
    const name = names[0]!;
    const onUse = (): void => linkedInterfaces()?.link.reportMissed(name);
    let last: { reason: string; api: object } | undefined;
    const absent = (): object => {
      const reason = whyAbsent(linkedInterfaces(), module);
      if (last?.reason !== reason)
        last = { reason, api: absentInterface(name, reason, { onUse, isOnServer: isOnServer() }) };
      return last.api;
    };
    if (!standIns.has(key))
      standIns.set(
        key,
        untilGiven(() => find(module, names), absent),
      );
    return standIns.get(key)!;
  };
  return (module, options) => {
    const isOptional = wantsUndefined(options);
    const linked = linkedInterfaces();
    linked?.keepUp();
    if (linked?.mayGetMore(module)) linked.askForMore();
    const first = linked ? givenBy(linked, module) : fromWindow(module);
    return new Proxy(Object.defineProperties<Fields>({}, Object.getOwnPropertyDescriptors(first)), {
      get(given, name) {
        if (isProbe(name)) return Reflect.get(given, name);
        // Only a link has successors, and what the app itself has put here stays.
        if (name in given && (!linked || given[name] !== first[name])) return given[name];
        const names = [name, ...[options?.legacyAliases?.[name] ?? []].flat()];
        return find(module, names) ?? (isOptional ? undefined : standIn(module, names));
      },
    });
  };
}
