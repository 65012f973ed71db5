import type { Source, Span } from './source.js';

export interface Name extends Span {
  text: string;
}

/** `text` is the literal as written, quotes included. */
export interface Literal extends Name {
  value: string | number | boolean;
}

export interface Documented {
  name: Name;
  doc: string | undefined;
}

/** A structure's field or a member's argument. */
export interface Field extends Documented {
  optional: boolean;
  type: TypeNode;
}

export type TypeNode =
  | { kind: 'named'; name: Name }
  | { kind: 'literal'; literal: Literal }
  | { kind: 'array' | 'nullable' | 'record'; inner: TypeNode }
  | { kind: 'object'; fields: Field[] }
  | { kind: 'union'; branches: TypeNode[] };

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
  value: Literal;
}

export interface Tag {
  name: Name;
  value: Name | undefined;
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

export interface EnumDeclaration extends DeclarationBase {
  kind: 'enum';
  options: (Documented & { value: string })[];
}

export interface SubtypeDeclaration extends DeclarationBase {
  kind: 'subtype';
  parent: Name;
  restrictions: Setting[];
}

export interface CompositeDeclaration extends DeclarationBase {
  kind: 'structure' | 'union';
  type: TypeNode;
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
  EnumDeclaration | SubtypeDeclaration | CompositeDeclaration | ReferenceDeclaration;

export type Declaration =
  TypeDeclaration | ValidatorDeclaration | InterfaceDeclaration | BrokenDeclaration;

export interface SchemaFile {
  source: Source;
  module: Name | undefined;
  declarations: Declaration[];
}
