// A schema's types as plain data. Main and the page build the same codecs from them.
import type { ResourceRule } from '../../schema/model.js';

/** A symbol, so that no manifest carries a rule: to a page, a path or a URL is a plain string. */
export const RULE = Symbol();

/** A string is the name of a declared type, or else of a built-in one. */
export type Shape =
  | string
  | { kind: 'choice'; values: (string | number | boolean)[] }
  | BoundedShape
  | { kind: 'nullable'; inner: Shape }
  | { kind: 'default'; inner: Shape; value: unknown }
  | { kind: 'array'; inner: Shape; bounds?: BoundedShape }
  | { kind: 'tuple'; items: Shape[] }
  | { kind: 'record'; inner: Shape; key?: Shape }
  | { kind: 'structure'; fields: FieldShape[] }
  | UnionShape
  | { kind: 'file'; [RULE]?: ResourceRule }
  | { kind: 'reference'; name: string };

export interface BoundedShape {
  kind: 'bounded';
  base: 'string' | 'number' | 'bytes' | 'array';
  /** Of the value for numbers, of the length for the rest. */
  min?: number;
  max?: number;
  integer?: boolean;
  prefix?: string;
  suffix?: string;
  patterns?: string[];
  [RULE]?: ResourceRule;
}

export interface FieldShape {
  key: string;
  shape: Shape;
  optional?: boolean;
}

export interface BranchShape {
  shape: Shape;
  takes: 'fields' | 'array' | 'leaf' | 'anything';
  /** The values of the union's `tagKey` that pick this branch. */
  tags?: unknown[];
}

/** Its branches hold no other union and nothing nullable: those are merged into it. */
export interface UnionShape {
  kind: 'union';
  branches: BranchShape[];
  /** Completes "expected ...". */
  expected: string;
  tagKey?: string;
  /**
   * Set where a reference can decide between branches, so that only main can choose. It lists the
   * fields declared anywhere inside.
   */
  fieldsForMain?: string[];
}

export interface Signature {
  parameters: FieldShape[];
  result?: Shape;
}

export interface SizeLimits {
  maxBytes: number;
  maxDepth: number;
  maxValues: number;
}

export interface TypeManifest {
  named: [name: string, shape: Shape][];
  /** By route. */
  signatures: Record<number, Signature>;
  /** A limit that is infinite becomes null in JSON. */
  limits: { [Key in keyof SizeLimits]: number | null };
}
