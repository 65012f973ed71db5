import type { Source, Span } from './source.js';

export interface Name extends Span {
  text: string;
}

/** `text` is the literal as written, quotes included. */
export interface Literal extends Name {
  value: string | number | boolean;
}

/** `text` is the list on one line, with its brackets. */
export interface LiteralList extends Name {
  value: Literal[];
}

export interface Documented {
  name: Name;
  doc: string | undefined;
}

/** A default as written. A `word` is `null` or the name of an enum's option. */
export type DefaultNode =
  (Literal & { kind: 'literal' }) | (Name & { kind: 'word' | 'emptyArray' | 'emptyObject' });

/** A structure's field or a member's argument. A quoted name's `text` has no quotes. */
export interface Field extends Documented {
  optional: boolean;
  type: TypeNode;
  default: DefaultNode | undefined;
}

export interface ObjectType {
  kind: 'object';
  fields: Field[];
}

export interface RecordType {
  kind: 'record';
  key: TypeNode;
  keySpan: Span;
  inner: TypeNode;
}

/** In a checked module, `inner` is an array, or names one of `BASE_TYPES` or a subtype. */
export interface RestrictedType {
  kind: 'restricted';
  inner: TypeNode;
  restrictions: Setting[];
  /** The restrictions with their brackets. */
  span: Span;
}

/** In a checked module, `inner` is a structure, an inline object, or an alias of either. */
export interface PartialType {
  kind: 'partial';
  inner: TypeNode;
  innerSpan: Span;
}

export type TypeNode =
  | { kind: 'named'; name: Name }
  | { kind: 'literal'; literal: Literal }
  | { kind: 'array' | 'nullable'; inner: TypeNode }
  | { kind: 'tuple'; items: TypeNode[] }
  | { kind: 'union'; branches: TypeNode[] }
  | ObjectType
  | PartialType
  | RecordType
  | RestrictedType;

export interface Comparison {
  kind: 'comparison';
  subject: Name;
  operator: Name;
  operand: Literal;
}

export type Condition = Comparison | { kind: 'global'; name: Name };
export type Rule = Condition | { kind: 'AND' | 'OR'; rules: Rule[] };

export interface Setting {
  name: Name;
  value: Literal | LiteralList;
}

export interface Tag {
  name: Name;
  /** A string is a `Literal`. */
  value: Name | Literal | undefined;
}

export interface MemberNode extends Documented {
  tags: Tag[];
  parameters: Field[];
  result: TypeNode | undefined;
}

interface DeclarationBase extends Documented {
  span: Span;
}

export interface ValidatorDeclaration extends DeclarationBase {
  kind: 'validator';
  /** One branch with no environment, or one for each environment. */
  branches: { environment: Name | undefined; rule: Rule }[];
}

export interface EnumOption extends Documented {
  value: string;
}

export interface EnumDeclaration extends DeclarationBase {
  kind: 'enum';
  options: EnumOption[];
}

export interface SubtypeDeclaration extends DeclarationBase {
  kind: 'subtype';
  parent: Name;
  restrictions: Setting[];
}

export interface StructureDeclaration extends DeclarationBase {
  kind: 'structure';
  bases: Name[];
  /** Its own fields. `fieldsOf` adds those of its bases. */
  type: ObjectType;
}

export interface UnionDeclaration extends DeclarationBase {
  kind: 'union';
  type: TypeNode;
}

/** The name is the error's code, and the type is that of its data. */
export interface ErrorDeclaration extends DeclarationBase {
  kind: 'error';
  type: ObjectType;
}

export interface ReferenceDeclaration extends DeclarationBase {
  kind: 'zod_reference';
  settings: Setting[];
}

export interface InterfaceDeclaration extends DeclarationBase {
  kind: 'interface';
  tags: Tag[];
  members: MemberNode[];
}

/** Keeps the name of a declaration with a syntax error, so that its uses are not errors too. */
export interface BrokenDeclaration extends DeclarationBase {
  kind: 'broken';
}

export type TypeDeclaration =
  | EnumDeclaration
  | SubtypeDeclaration
  | StructureDeclaration
  | UnionDeclaration
  | ReferenceDeclaration;

export type Declaration =
  | TypeDeclaration
  | ErrorDeclaration
  | ValidatorDeclaration
  | InterfaceDeclaration
  | BrokenDeclaration;

export interface SchemaFile {
  source: Source;
  module: Name | undefined;
  declarations: Declaration[];
}
