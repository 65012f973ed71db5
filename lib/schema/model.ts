import type {
  Declaration,
  Field,
  ReferenceDeclaration,
  SchemaFile,
  TypeNode,
  ValidatorDeclaration,
} from './ast.js';
import type { MemberKind } from '../wire/manifest.js';

export interface Member {
  name: string;
  doc: string | undefined;
  kind: MemberKind;
  notImplemented: boolean;
  rateLimit: number | undefined;
  maxSize: number | undefined;
  parameters: Field[];
  result: TypeNode | undefined;
}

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

/** A subtype's restrictions merged with those of its parents. */
export interface Bounds {
  base: 'string' | 'number';
  /** Of the length for strings, of the value for numbers. */
  min: number;
  max: number;
  integer: boolean;
  prefix: string;
  suffix: string;
  patterns: RegExp[];
}

export interface Module {
  name: string;
  files: SchemaFile[];
  declarations: Map<string, Declaration>;
  subtypes: Map<string, Bounds>;
  interfaces: Interface[];
}

export function referenceSetting(
  reference: ReferenceDeclaration,
  key: 'import' | 'type' | 'schema',
): string {
  return String(reference.settings.find(({ name }) => name.text === key)?.value.value);
}
