import { compileAccess, type Access } from '../access/access.js';
import { referenceSetting, type Interface, type Member, type Module } from '../schema/model.js';
import type { ReferenceDeclaration } from '../schema/ast.js';
import { CheckedPayload } from '../values/checked-payload.js';
import { Codecs } from '../values/codecs.js';
import { ModuleShapes } from '../values/module-shapes.js';
import { resultFields } from '../values/payload.js';
import { runReference } from '../values/references.js';
import { StateCodec } from '../values/state-codec.js';
import { EipcError } from '../wire/errors.js';
import { Bindings } from './bindings.js';
import { warnOnce } from './log.js';
import type { Settings } from './options.js';

/** A registered interface. */
export interface Service {
  model: Interface;
  settings: Settings;
  access: Access;
  shapes: ModuleShapes;
  codecs: Codecs;
  routes: Route[];
  bindings: Bindings;
  isRegistered: boolean;
}

/** A registered member. Its codecs are built on first use, which keeps start-up short. */
export class Route {
  #args: CheckedPayload | undefined;
  #result: CheckedPayload | undefined;
  #state: StateCodec | undefined;

  constructor(
    readonly id: number,
    readonly service: Service,
    readonly member: Member,
  ) {}

  get args(): CheckedPayload {
    const { shapes, codecs } = this.service;
    return (this.#args ??= new CheckedPayload(shapes.signatureOf(this.member).parameters, codecs));
  }

  /** A method's result, an answer, or one item of a stream. */
  get result(): CheckedPayload {
    if (this.#result) return this.#result;
    const { shapes, codecs } = this.service;
    const name = this.member.kind === 'stream' ? 'item' : 'result';
    const fields = resultFields(name, shapes.signatureOf(this.member).result);
    return (this.#result = new CheckedPayload(fields, codecs));
  }

  get state(): StateCodec {
    const { shapes, codecs } = this.service;
    return (this.#state ??= new StateCodec(shapes.signatureOf(this.member).result, codecs));
  }
}

export const labelOf = ({ service, member }: Route): string =>
  `${service.model.name}.${member.name}`;

/** For what the app passes to a dispatcher. */
export const invalidArgument = (route: Route, reason: string): EipcError =>
  new EipcError('INVALID_ARGUMENT', `${labelOf(route)}: ${reason}`);

export function warnOfUndeclaredResult(route: Route): void {
  if (route.member.result || route.service.settings.isPackaged) return;
  warnOnce(route, 'undeclared result', () => [
    `${labelOf(route)} returned a value, which is dropped because the schema declares no result. Add "-> Type" to it, or return nothing (logged once).`,
  ]);
}

export function buildServices(
  module: Module,
  settings: Settings,
  nextRouteId: () => number,
  accessOf = (model: Interface): Access => compileAccess(model, settings),
): Service[] {
  const shapes = new ModuleShapes(module);
  const codecs = new Codecs(shapes.declared, (name) => {
    const key = referenceSetting(module.declarations.get(name) as ReferenceDeclaration, 'schema');
    return (value) => runReference(name, settings.references[key], value);
  });
  return module.interfaces.map((model) => {
    const service: Service = {
      model,
      settings,
      access: accessOf(model),
      shapes,
      codecs,
      routes: [],
      bindings: new Bindings(),
      isRegistered: true,
    };
    service.routes = model.members.map((member) => new Route(nextRouteId(), service, member));
    return service;
  });
}
