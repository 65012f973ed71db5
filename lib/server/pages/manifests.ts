import type { Declaration, TypeNode } from '../../schema/ast.js';
import { isKeyed } from '../../schema/model.js';
import { reachedTypes } from '../../schema/reach.js';
import { walkDeclaration, walkMember } from '../../schema/walk.js';
import type { TypeManifest } from '../../values/shapes/shape.js';
import type { EnumManifest, InterfaceManifest, ModuleManifest } from '../../wire/manifest.js';
import type { Fields } from '../../wire/objects.js';
import type { RegisteredModule } from '../server.js';
import type { Service } from '../modules/services.js';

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

export const enumsAmong = (declarations: Iterable<Declaration>): EnumManifest[] =>
  [...declarations]
    .filter((declaration) => declaration.kind === 'enum')
    .map(({ name, options }) => [name.text, options.map((each) => [each.name.text, each.value])]);

function typesOf(services: Service[], used: Set<Declaration>): TypeManifest {
  const { shapes, settings } = services[0]!;
  const routes = services.flatMap((service) => service.routes);
  const { maxBytes, maxDepth, maxValues } = settings.limits;
  const names = new Set([...used].map(({ name }) => name.text));
  const addPartial = (type: TypeNode): void => {
    const shape = type.kind === 'partial' && shapes.of(type);
    if (typeof shape === 'string') names.add(shape);
  };
  for (const { member } of routes) walkMember(member, addPartial);
  for (const declaration of used) walkDeclaration(declaration, addPartial);
  return {
    named: [...names].map((name) => [name, shapes.declared(name)!]),
    signatures: Object.fromEntries(
      routes.map(({ id, member }) => [id, shapes.signatureOf(member)]),
    ),
    limits: { maxBytes, maxDepth, maxValues },
  };
}

function notImplementedIn({ members }: Service['model']): string[] | undefined {
  const names = members.flatMap(({ name, notImplemented }) => (notImplemented ? name : []));
  return names.length > 0 ? names : undefined;
}

const interfaceOf = ({ model, routes }: Service): InterfaceManifest => ({
  name: model.name,
  aliases: model.aliases,
  notImplemented: notImplementedIn(model),
  firstRoute: routes[0]?.id ?? 0,
  members: model.members.map((member) => {
    const { name, kind, queued } = member;
    if (queued) return [name, kind, 'queued'];
    return isKeyed(member) ? [name, kind, 'keyed'] : [name, kind];
  }),
});

/** Describes some interfaces of a module, and the types that they use, and nothing else. */
export function manifestOf(module: RegisteredModule, services: Service[]): ModuleManifest {
  const manifests = kept.get(module) ?? new Map<string, ModuleManifest>();
  kept.set(module, manifests);
  const key = services.map(({ model }) => model.name).join();
  if (!manifests.has(key)) {
    if (manifests.size === MAX_KEPT_MANIFESTS) manifests.clear();
    const used = reachedTypes(services[0]!.shapes.module, (visit) => {
      for (const { model } of services) for (const each of model.members) walkMember(each, visit);
    });
    manifests.set(key, {
      name: module.name,
      interfaces: toJson(services.map(interfaceOf)),
      enums: enumsAmong(used),
      types: toJson(typesOf(services, used)),
      isBridged: services[0]!.model.bridged,
      firstRoute: module.firstRoute,
    });
  }
  return manifests.get(key)!;
}
