import type { Link } from '../wire/link.js';
import { PROTOCOL } from '../wire/messages.js';
import { isPlainObject, put, type Fields } from '../wire/objects.js';
import { absentInterface, withFallback } from './absent.js';
import { Interfaces } from './interfaces.js';

export type Aliases = Record<string, string | readonly string[] | undefined>;
export type Connector = (module: string, aliases?: Aliases) => Fields;

/**
 * Where a world keeps its one connector. All bundles in a page share it, an app's own preload finds
 * the one that reaches unbridged interfaces, and eipc/testing puts its own here.
 */
export const CONNECTOR = Symbol.for(`eipc.connector.${PROTOCOL}`);
export const world = globalThis as { [CONNECTOR]?: Connector } & Fields;

const LOG_HINT = "An unpackaged app's main process logs why it withholds an interface";

function whyAbsent(link: Link | undefined, module: string, exposed: string[]): string {
  if (link && link.protocol !== PROTOCOL)
    return 'the page and the preload are from different versions of eipc';
  if (link?.problem) return link.problem;
  if (!link) {
    return `either the window lacks eipc's preload (webPreferences.preload), or this page passes no validator of a [ContextBridge] interface. ${LOG_HINT}`;
  }
  return (
    `check its name, its [ContextBridge] tag, its validator, and that module "${module}" was registered ` +
    `before the page loaded. ${LOG_HINT}. Exposed here: ${exposed.join(', ') || 'nothing'}`
  );
}

export function createConnector(link: Link | undefined, interfaces?: Interfaces): Connector {
  interfaces ??= link?.protocol === PROTOCOL ? new Interfaces(link) : undefined;
  const all = interfaces?.manifests ?? [];
  return (module, aliases) => {
    const manifests = all.filter((manifest) => manifest.module === module);
    const exposed: Fields = {};
    for (const manifest of manifests) put(exposed, manifest.name, interfaces!.get(manifest));
    // An app shell built with the code generator has no link, only `window[module]`.
    const shell = !link && isPlainObject(world[module]) ? world[module] : exposed;
    return withFallback({ ...shell }, (name) => {
      const oldName = [aliases?.[name] ?? []].flat().find((old) => Object.hasOwn(shell, old));
      const current =
        oldName ?? manifests.find((manifest) => manifest.aliases.includes(name))?.name;
      if (current) return shell[current];
      return absentInterface(
        name,
        whyAbsent(
          link,
          module,
          all.map((each) => `${each.module}.${each.name}`),
        ),
      );
    });
  };
}
