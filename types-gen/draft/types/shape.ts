// A type of the schema, before it is printed.

export interface Field {
  name: string;
  shape: Shape;
  isOptional: boolean;
  comments: string[];
}

export type Shape =
  /** A built-in type, a literal, or the name of a declaration. */
  | { kind: 'word'; text: string }
  | { kind: 'unknown'; why: string }
  | { kind: 'array' | 'record' | 'partial'; inner: Shape }
  | { kind: 'tuple' | 'union'; parts: Shape[] }
  | { kind: 'object'; fields: Field[] };

export type Declaration = { name: string; comments: string[] } & (
  | { kind: 'structure' | 'union'; shape: Shape }
  | { kind: 'enum'; options: { name: string; value: string; comments: string[] }[] }
);

export const word = (text: string): Shape => ({ kind: 'word', text });
/** `why` completes "it is unknown, since ...". */
export const unknown = (why: string): Shape => ({ kind: 'unknown', why });
export const isWord = (shape: Shape, text: string): boolean =>
  shape.kind === 'word' && shape.text === text;

export const branchesOf = (shape: Shape): Shape[] =>
  shape.kind === 'union' ? shape.parts : [shape];

function primitiveOf(shape: Shape): string {
  const text = shape.kind === 'word' ? shape.text : '';
  if (/^["']/.test(text)) return 'string';
  return /^-?\d/.test(text) ? 'number' : /^(true|false)$/.test(text) ? 'boolean' : '';
}

export function unionOf(shapes: Shape[]): Shape {
  const all = shapes.flatMap(branchesOf);
  const anything = all.find(({ kind }) => kind === 'unknown');
  if (anything) return anything;
  const has = (text: string): boolean => all.some((each) => isWord(each, text));
  if (has('true') && has('false')) all.unshift(word('boolean'));
  const kept = all.filter((each) => !has(primitiveOf(each)));
  const parts = [...new Map(kept.map((each) => [JSON.stringify(each), each])).values()];
  return parts.length > 1 ? { kind: 'union', parts } : (parts[0] ?? word('void'));
}

/** A field or an argument that may be undefined is optional instead. */
export function fieldOf(
  name: string,
  shape: Shape,
  isOptional: boolean,
  comments: string[],
): Field {
  const present = branchesOf(shape).filter((each) => !isWord(each, 'void'));
  const mayBeAbsent = isOptional || present.length < branchesOf(shape).length;
  return { name, shape: unionOf(present), isOptional: mayBeAbsent, comments };
}

/** Why parts of it are unknown. The fields of an object have comments of their own. */
export function reasonsIn(shape: Shape): string[] {
  if (shape.kind === 'unknown') return [shape.why];
  if ('inner' in shape) return reasonsIn(shape.inner);
  return 'parts' in shape ? [...new Set(shape.parts.flatMap(reasonsIn))] : [];
}

/** The comments for something of this shape. */
export const whyUnknown = (subject: string, shape: Shape): string[] =>
  reasonsIn(shape).map(
    (why) => `${subject} ${shape.kind === 'unknown' ? 'is' : 'holds'} unknown, since ${why}.`,
  );
