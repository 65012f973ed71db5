import type {
  Declaration,
  Field,
  PartialType,
  RecordType,
  RestrictedType,
  TypeNode,
} from '../ast.js';
import type { Report } from '../diagnostics.js';
import { declaredType, type Module } from '../model.js';
import { partialFields, wholeOf } from '../partials.js';
import { isResourceType } from '../resources/uses.js';
import { BASE_TYPES } from '../vocabulary.js';
import { walkDeclaration } from '../walk.js';
import { boundsOfName, isText, narrow, unbounded } from './bounds.js';
import { checkTypeName, isKnownType } from './type-names.js';
import { checkUnique } from './unique.js';

/** A name that is unknown, or a subtype with no base, is reported where that fault lies. */
function isFaultyName(type: TypeNode, module: Module): boolean {
  if (type.kind !== 'named') return false;
  const { text } = type.name;
  const isSubtype = declaredType(module, text)?.kind === 'subtype';
  return isSubtype ? !module.subtypes.has(text) : !isKnownType(text, module);
}

function whyUnrestrictable({ kind }: TypeNode): string {
  if (kind === 'nullable') return 'Restrictions come before the "?", as in string(minLength: 1)?.';
  if (kind === 'restricted') return 'This type has two lists of restrictions. Join them.';
  return `Only ${BASE_TYPES.join(', ')}, a subtype or T[] can be restricted. Remove these restrictions.`;
}

function checkRestricted(type: RestrictedType, module: Module, report: Report): void {
  const { inner, restrictions, span } = type;
  let inherited = inner.kind === 'array' ? unbounded('array') : undefined;
  if (inner.kind === 'named') inherited = boundsOfName(inner.name.text, module);
  if (inherited) {
    const { bounds, contradiction } = narrow(inherited, restrictions, report);
    if (contradiction)
      report.error(span, `No value fits here: ${contradiction}. Widen the bounds.`);
    else module.restricted.set(type, bounds);
  } else if (!isFaultyName(inner, module)) {
    report.error(span, whyUnrestrictable(inner));
  }
}

function checkRecordKey({ key, keySpan }: RecordType, module: Module, report: Report): void {
  const base = key.kind === 'restricted' ? key.inner : key;
  if (isFaultyName(base, module)) return;
  if (base.kind === 'named') {
    const { text } = base.name;
    if (declaredType(module, text)?.kind === 'enum') return;
    const bounds = boundsOfName(text, module);
    if (bounds && isText(bounds)) return;
  }
  report.error(
    keySpan,
    'The keys of a record are strings. Use string, an enum or a string subtype.',
  );
}

const PARTIAL_ADVICE: Partial<Record<TypeNode['kind'], string>> = {
  nullable: 'Put the "?" outside, as in partial(T)?.',
  array: 'Put the "[]" outside, as in partial(T)[].',
  union: 'Make each branch partial, as in partial(A) | partial(B).',
  record: "A record's keys may be absent already, so remove it.",
};

function checkPartial(type: PartialType, module: Module, report: Report): void {
  const whole = wholeOf(type, module);
  // A circle of aliases, and a fault of an inner partial, are reported where they lie.
  if (!whole || type.inner.kind === 'partial' || isFaultyName(whole, module)) return;
  if (partialFields(type, module)) return;
  const what = type.inner.kind === 'named' ? `"${type.inner.name.text}"` : 'this';
  const advice = PARTIAL_ADVICE[whole.kind] ?? 'To let a value be left out, write name?: Type.';
  report.error(type.innerSpan, `partial takes a structure, and ${what} is not one. ${advice}`);
}

/**
 * Checks each type where it is written, once subtypes are resolved. Fields with a default are added
 * to `defaulted`, since judging one takes the bounds of types that come later.
 */
export function checkTypesIn(
  declaration: Declaration,
  module: Module,
  defaulted: Field[],
  report: Report,
): void {
  const collect = (field: Field): void => {
    if (field.default) defaulted.push(field);
  };
  walkDeclaration(declaration, (type) => {
    switch (type.kind) {
      case 'named':
        if (isResourceType(type.name.text, module)) module.resourceTypes.add(type.name.text);
        return checkTypeName(type.name, module, report);
      case 'restricted':
        return checkRestricted(type, module, report);
      case 'record':
        return checkRecordKey(type, module, report);
      case 'partial':
        return checkPartial(type, module, report);
      case 'object':
        type.fields.forEach(collect);
        return checkUnique('field', type.fields, report);
    }
  });
  if (declaration.kind === 'interface')
    declaration.members.forEach(({ parameters }) => parameters.forEach(collect));
}
