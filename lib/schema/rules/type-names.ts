import type { Declaration, Name } from '../ast.js';
import type { Report } from '../diagnostics.js';
import { declaredType, isType, type Module } from '../model.js';
import { didYouMean } from '../suggest.js';
import { BUILT_IN_TYPES } from '../vocabulary.js';

/** What people write out of habit from other languages. */
const HABITS = new Map([
  ['any', 'unknown'],
  ['object', '{ string -> unknown }'],
  ['undefined', 'void'],
  ['int', 'number'],
  ['integer', 'number'],
  ['float', 'number'],
  ['bool', 'boolean'],
  ['Uint8Array', 'bytes'],
  ['Buffer', 'bytes'],
  ['partial', 'partial(SomeStructure)'],
]);

const NOT_TYPES: Partial<Record<Declaration['kind'], string>> = {
  interface: 'an interface',
  validator: 'a validator',
  error: 'an error',
};

/** False for a name whose fault has a diagnostic already, so that other rules can keep quiet. */
export function isKnownType(name: string, module: Module): boolean {
  if (declaredType(module, name)) return true;
  return BUILT_IN_TYPES.has(name) && module.declarations.get(name)?.kind !== 'broken';
}

export function checkTypeName(name: Name, module: Module, report: Report): void {
  if (BUILT_IN_TYPES.has(name.text) || report.isFull) return;
  const declaration = module.declarations.get(name.text);
  if (declaration) {
    const what = NOT_TYPES[declaration.kind];
    if (what)
      report.error(name, `"${name.text}" is ${what}, not a type. Describe data with a structure.`);
    return;
  }
  const declared = [...module.declarations.values()].filter(isType).map((type) => type.name.text);
  const habit = HABITS.get(name.text);
  const hint = habit
    ? ` Did you mean "${habit}"?`
    : didYouMean(name.text, [...BUILT_IN_TYPES.keys(), ...declared]);
  report.error(name, `Unknown type "${name.text}".${hint}`);
}
