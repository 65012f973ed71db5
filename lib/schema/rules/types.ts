import type { Declaration, Name, TypeNode } from '../ast.js';
import type { Report } from '../diagnostics.js';
import type { Module } from '../model.js';
import { MAX_NESTING } from '../source.js';
import { didYouMean } from '../suggest.js';
import { BUILT_IN_TYPES } from '../vocabulary.js';
import { walkDeclaration } from '../walk.js';
import { checkUnique } from './unique.js';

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
]);

const isType = ({ kind }: Declaration): boolean => kind !== 'interface' && kind !== 'validator';

function checkTypeName(name: Name, module: Module, report: Report): void {
  const declaration = module.declarations.get(name.text);
  if ((declaration && isType(declaration)) || BUILT_IN_TYPES.has(name.text) || report.isFull)
    return;
  if (declaration) {
    const what = declaration.kind === 'interface' ? 'an interface' : 'a validator';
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

export function checkTypesIn(declaration: Declaration, module: Module, report: Report): void {
  walkDeclaration(declaration, (type) => {
    if (type.kind === 'named') checkTypeName(type.name, module, report);
    else if (type.kind === 'object') checkUnique('field', type.fields, report);
  });
}

/** The names that a union tries on the same value, with no array or structure in between. */
function directNames(type: TypeNode): Name[] {
  if (type.kind === 'union') return type.branches.flatMap(directNames);
  if (type.kind === 'nullable') return directNames(type.inner);
  return type.kind === 'named' ? [type.name] : [];
}

/** A union that is its own branch would be tried for ever. */
export function checkUnionCycles(module: Module, report: Report): void {
  const heights = new Map<string, number>();
  const path: string[] = [];
  const heightOf = (name: Name): number => {
    const declaration = module.declarations.get(name.text);
    if (declaration?.kind !== 'union') return 0;
    if (path.includes(name.text)) {
      const cycle = [...path.slice(path.indexOf(name.text)), name.text].join(' -> ');
      report.error(name, `Union "${name.text}" is its own branch: ${cycle}. Remove one of these.`);
      return 0;
    }
    let height = heights.get(name.text);
    if (path.length + (height ?? 1) > MAX_NESTING) {
      report.error(
        name,
        `Unions are nested more than ${MAX_NESTING} levels deep here. Flatten them.`,
      );
      return 0;
    }
    if (height === undefined) {
      path.push(name.text);
      height =
        1 + directNames(declaration.type).reduce((most, next) => Math.max(most, heightOf(next)), 0);
      heights.set(path.pop()!, height);
    }
    return height;
  };
  for (const { name } of module.declarations.values()) heightOf(name);
}
