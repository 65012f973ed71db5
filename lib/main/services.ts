import type { Interface, Member, Module } from '../schema/model.js';
import { compileAccess, type Access } from '../validate/access.js';
import { TypeSchemas } from '../validate/types.js';
import { MemberValidator } from '../validate/values.js';
import { EipcError } from '../wire/errors.js';
import type { InterfaceManifest } from '../wire/manifest.js';
import { Bindings } from './bindings.js';
import type { Settings } from './options.js';

/** A registered interface. */
export interface Service {
  module: string;
  model: Interface;
  settings: Settings;
  access: Access;
  routes: Route[];
  bindings: Bindings;
  isRegistered: boolean;
  /** Its `InterfaceManifest` as JSON, once a page has needed it. */
  manifest: string | undefined;
}

/** A registered member. */
export interface Route {
  id: number;
  service: Service;
  member: Member;
  validator: MemberValidator;
  /** For a store, the last version given out. */
  version: number;
}

export const labelOf = ({ service, member }: Route): string =>
  `${service.model.name}.${member.name}`;

/** For what the app passes to a dispatcher. */
export const invalidArgument = (route: Route, reason: string): EipcError =>
  new EipcError('INVALID_ARGUMENT', `${labelOf(route)}: ${reason}`);

export function buildServices(
  module: Module,
  settings: Settings,
  nextRouteId: () => number,
): Service[] {
  const types = new TypeSchemas(module, settings.references);
  return module.interfaces.map((model) => {
    const service: Service = {
      module: module.name,
      model,
      settings,
      access: compileAccess(model, settings),
      routes: [],
      bindings: new Bindings(),
      isRegistered: true,
      manifest: undefined,
    };
    for (const member of model.members) {
      service.routes.push({
        id: nextRouteId(),
        service,
        member,
        validator: new MemberValidator(member, types),
        version: 0,
      });
    }
    return service;
  });
}

export function manifestOf(service: Service): string {
  const { module, model, routes } = service;
  return (service.manifest ??= JSON.stringify({
    module,
    name: model.name,
    aliases: model.aliases,
    firstRoute: routes[0]?.id ?? 0,
    members: model.members.map(({ name, kind, parameters }) => [name, kind, parameters.length]),
  } satisfies InterfaceManifest));
}
