// What `partial(T)` stands for.
import type { Field, PartialType, TypeNode } from './ast.js';
import { declaredType, fieldsOf, type Module } from './model.js';
import { MAX_NESTING } from './source.js';

/** What is to be made partial. Undefined where aliases lead in a circle, or too deep. */
export function wholeOf(type: TypeNode, module: Module, aliases = 0): TypeNode | undefined {
  let whole = type;
  while (whole.kind === 'partial') whole = whole.inner;
  const declaration = whole.kind === 'named' ? declaredType(module, whole.name.text) : undefined;
  if (declaration?.kind !== 'union') return whole;
  return aliases < MAX_NESTING ? wholeOf(declaration.type, module, aliases + 1) : undefined;
}

/** Each is optional and has no default. Undefined where the type is no structure. */
export function partialFields(type: PartialType, module: Module): Field[] | undefined {
  const whole = wholeOf(type, module);
  const declaration = whole?.kind === 'named' ? declaredType(module, whole.name.text) : undefined;
  const inline = whole?.kind === 'object' ? whole.fields : undefined;
  const fields = declaration?.kind === 'structure' ? fieldsOf(module, declaration) : inline;
  return fields?.map((field) => ({ ...field, optional: true, default: undefined }));
}

/** As in `partial(Settings)`, which no declaration can be called. An inline object has none. */
export function partialName({ inner }: PartialType): string | undefined {
  if (inner.kind === 'partial') return partialName(inner);
  return inner.kind === 'named' ? `partial(${inner.name.text})` : undefined;
}
