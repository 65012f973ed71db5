import { compileAccess, type Access } from '../../access/access.js';
import { referenceSetting, type Interface, type Member, type Module } from '../../schema/model.js';
import type { ReferenceDeclaration } from '../../schema/ast.js';
import { resourcesIn } from '../../schema/resources/uses.js';
import { CheckedPayload } from '../../values/checked-payload.js';
import { CodecCatalogue } from '../../values/codecs/catalogue.js';
import { ModuleShapes } from '../../values/shapes/module-shapes.js';
import { resultFields } from '../../values/payload.js';
import { runReference } from '../../values/codecs/references.js';
import { StateCodec } from '../../values/state/state-codec.js';
import { fromWireError, libraryError } from '../../wire/errors.js';
import { Bindings } from './bindings.js';
import { warnOnce } from '../errors/log.js';
import { withResources } from '../resources/codecs.js';
import type { Settings } from './options.js';

/** A registered interface. */
export interface Service {
  model: Interface;
  settings: Settings;
  access: Access;
  shapes: ModuleShapes;
  codecs: CodecCatalogue;
  routes: Route[];
  bindings: Bindings;
  isRegistered: boolean;
  /** Whether a member has [Confirm], or takes what only main can judge. */
  needsMain: boolean;
}

/** A registered member. Its codecs are built on first use, which keeps start-up short. */
export class Route {
  #args: CheckedPayload | undefined;
  #result: CheckedPayload | undefined;
  #state: StateCodec | undefined;
  #key: CheckedPayload | undefined;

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

  /** A store's key, as a dispatcher takes it. */
  get key(): CheckedPayload {
    const { shapes, codecs } = this.service;
    return (this.#key ??= new CheckedPayload(
      shapes.signatureOf(this.member).parameters.slice(0, 1),
      codecs,
    ));
  }

  get state(): StateCodec {
    const { shapes, codecs } = this.service;
    return (this.#state ??= new StateCodec(shapes.signatureOf(this.member).result, codecs));
  }
}

/** A port to a utility process would skip these, since each is decided in main for each call. */
export const goesThroughMain = ({ access, settings, needsMain }: Service): boolean =>
  !access.isStatic || settings.middleware.length > 0 || needsMain;

export const labelOf = ({ service, member }: Route): string =>
  `${service.model.name}.${member.name}`;

/** For what the app passes to a dispatcher. */
export const invalidArgument = (route: Route, reason: string): Error =>
  fromWireError(libraryError('INVALID_ARGUMENT', reason), labelOf(route));

export function warnOfUndeclaredResult(route: Route): void {
  if (route.member.result || route.service.settings.isPackaged) return;
  warnOnce(route, 'undeclared result', () => [
    `${labelOf(route)} returned a value, which is dropped because the schema declares no result. Add "-> Type" to it, or return nothing (logged once).`,
  ]);
}

function needsMain({ members }: Interface, module: Module): boolean {
  if (members.some(({ confirm }) => confirm !== undefined)) return true;
  if (module.resourceTypes.size === 0) return false;
  const taken = members.flatMap(({ kind, parameters }) => (kind === 'event' ? [] : parameters));
  const rules = resourcesIn(
    taken.map(({ type }) => type),
    module,
  );
  return rules.some(({ type, within }) => type === 'file' || within !== undefined);
}

export function buildServices(
  module: Module,
  settings: Settings,
  nextRouteId: () => number,
  accessOf = (model: Interface): Access => compileAccess(model, settings),
): Service[] {
  const shapes = new ModuleShapes(module);
  const codecs = new CodecCatalogue(shapes.declared, {
    referenceOf(name) {
      const key = referenceSetting(module.declarations.get(name) as ReferenceDeclaration, 'schema');
      return (value) => runReference(name, settings.references[key], value);
    },
    extend: withResources,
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
      needsMain: needsMain(model, module),
    };
    service.routes = model.members.map((member) => new Route(nextRouteId(), service, member));
    return service;
  });
}
