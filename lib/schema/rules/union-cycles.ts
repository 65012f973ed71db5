import type { Name, TypeNode } from '../ast.js';
import type { Report } from '../diagnostics.js';
import type { Module } from '../model.js';
import { MAX_NESTING } from '../source.js';

/** The names that a union tries on the same value, with no array or structure in between. */
function directNames(type: TypeNode): Name[] {
  if (type.kind === 'union') return type.branches.flatMap(directNames);
  if (type.kind === 'nullable' || type.kind === 'partial') return directNames(type.inner);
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
