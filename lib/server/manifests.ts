import { walkReachable } from '../schema/reachable.js';
import type { TypeManifest } from '../values/shape.js';
import type { InterfaceManifest, ModuleManifest } from '../wire/manifest.js';
import type { Fields } from '../wire/objects.js';
import type { RegisteredModule } from './server.js';
import type { Service } from './services.js';

/** Pages can vary what they are granted by their URLs, so this many sets are kept at most. */
const MAX_KEPT_MANIFESTS = 32;
const kept = new WeakMap<RegisteredModule, Map<string, ModuleManifest>>();

/** Some libraries give every array a `toJSON`, which would change what the page reads. */
function toJson(value: unknown): string {
  if (!('toJSON' in Array.prototype)) return JSON.stringify(value);
  return JSON.stringify(value, function (this: Fields, key) {
    return this[key];
  });
}

function typesOf(services: Service[]): TypeManifest {
  const { shapes, settings } = services[0]!;
  const routes = services.flatMap((service) => service.routes);
  const used = routes.flatMap(({ member: { parameters, result } }) => [
    ...parameters.map(({ type }) => type),
    ...(result ? [result] : []),
  ]);
  const { maxBytes, maxDepth, maxValues } = settings.limits;
  return {
    named: walkReachable(used, shapes.module).map(({ name }) => [
      name.text,
      shapes.declared(name.text)!,
    ]),
    signatures: Object.fromEntries(
      routes.map(({ id, member }) => [id, shapes.signatureOf(member)]),
    ),
    limits: { maxBytes, maxDepth, maxValues },
  };
}

const interfaceOf = ({ model, routes }: Service): InterfaceManifest => ({
  name: model.name,
  aliases: model.aliases,
  firstRoute: routes[0]?.id ?? 0,
  members: model.members.map(({ name, kind }) => [name, kind]),
});

/** Describes some interfaces of a module, and the types that they use, and nothing else. */
export function manifestOf(module: RegisteredModule, services: Service[]): ModuleManifest {
  const manifests = kept.get(module) ?? new Map<string, ModuleManifest>();
  kept.set(module, manifests);
  const key = services.map(({ model }) => model.name).join();
  if (!manifests.has(key)) {
    if (manifests.size === MAX_KEPT_MANIFESTS) manifests.clear();
    const interfaces = toJson(services.map(interfaceOf));
    manifests.set(key, { name: module.name, interfaces, types: toJson(typesOf(services)) });
  }
  return manifests.get(key)!;
}
