import type {
  Declaration,
  EnumOption,
  ErrorDeclaration,
  Field,
  ReferenceDeclaration,
  RestrictedType,
  SchemaFile,
  StructureDeclaration,
  TypeDeclaration,
  TypeNode,
  ValidatorDeclaration,
} from './ast.js';
import type { MemberKind } from '../wire/manifest.js';

export interface Member {
  name: string;
  doc: string | undefined;
  kind: MemberKind;
  notImplemented: boolean;
  /** An event that is kept until a page listens. */
  queued: boolean;
  /** What the user is asked before a page's call runs. */
  confirm: string | undefined;
  rateLimit: number | undefined;
  maxSize: number | undefined;
  parameters: Field[];
  result: TypeNode | undefined;
}

/** A store that has a state for each value of its one argument. */
export const isKeyed = ({ kind, parameters }: Member): boolean =>
  kind === 'store' && parameters.length > 0;

export interface Interface {
  name: string;
  doc: string | undefined;
  implementedIn: 'main' | 'page';
  bridged: boolean;
  validators: ValidatorDeclaration[];
  aliases: string[];
  rateLimit: number | undefined;
  maxSize: number | undefined;
  members: Member[];
}

/** The types whose values name something outside the message, which only main can judge. */
export type ResourceType = 'url' | 'path' | 'filename' | 'file';

/** Schemes, hosts and extensions are in lower case. */
export interface ResourceRule {
  type: ResourceType;
  schemes?: string[];
  hosts?: string[];
  extensions?: string[];
  within?: string;
}

/** A type's restrictions merged with those of its parents. */
export interface Bounds {
  base: 'string' | 'number' | 'bytes' | 'array' | ResourceType;
  /** Set for each base that is a `ResourceType`. */
  resource?: ResourceRule;
  /** Of the value for numbers, of the length for the rest. */
  min: number;
  max: number;
  integer: boolean;
  prefix: string;
  suffix: string;
  patterns: RegExp[];
}

export type JsonValue =
  string | number | boolean | null | JsonValue[] | { [key: string]: JsonValue };

export interface Default {
  value: JsonValue;
  /** The enum option that the schema named, if it named one. */
  option?: EnumOption;
}

export interface Module {
  name: string;
  files: SchemaFile[];
  declarations: Map<string, Declaration>;
  subtypes: Map<string, Bounds>;
  interfaces: Interface[];
  /** The resource types that it names anywhere, so that a module with none does no work for them. */
  resourceTypes: Set<ResourceType>;
  // What the checker worked out, for `boundsOf`, `fieldsOf` and `defaultOf`.
  restricted: Map<RestrictedType, Bounds>;
  extended: Map<Declaration, Field[]>;
  defaults: Map<Field, Default>;
}

const TYPE_KINDS: Declaration['kind'][] = [
  'enum',
  'subtype',
  'structure',
  'union',
  'zod_reference',
];

export const isType = (declaration: Declaration): declaration is TypeDeclaration =>
  TYPE_KINDS.includes(declaration.kind);

/** The schema's own type of this name. In a checked module, any other type name is a built-in. */
export function declaredType(module: Module, name: string): TypeDeclaration | undefined {
  const declaration = module.declarations.get(name);
  return declaration && isType(declaration) ? declaration : undefined;
}

/** The inherited fields, in the order of the bases, and then its own. */
export function fieldsOf(
  module: Module,
  declaration: StructureDeclaration | ErrorDeclaration,
): Field[] {
  return module.extended.get(declaration) ?? declaration.type.fields;
}

/** Only for a module that loads. */
export function boundsOf(module: Module, type: RestrictedType): Bounds {
  return module.restricted.get(type)!;
}

/**
 * The value as it is received: `{}` for a structure holds that structure's defaults. Every call
 * gives the same array or object, so copy it before handing it out.
 */
export function defaultOf(module: Module, field: Field): { value: JsonValue } | undefined {
  const resolved = module.defaults.get(field);
  return resolved && { value: resolved.value };
}

export function referenceSetting(
  reference: ReferenceDeclaration,
  key: 'import' | 'type' | 'schema',
): string {
  return String(reference.settings.find(({ name }) => name.text === key)?.value.value);
}
