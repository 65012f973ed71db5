import type { SubtypeDeclaration } from '../ast.js';
import type { Report } from '../diagnostics.js';
import type { Bounds, Module } from '../model.js';
import { MAX_NESTING } from '../source.js';
import { anyOf } from '../suggest.js';
import { BASE_TYPES } from '../vocabulary.js';
import { boundsOfName, narrow } from './bounds.js';
import { isKnownType } from './type-names.js';

/** Fills `module.subtypes`, parents first. */
export function resolveSubtypes(module: Module, report: Report): void {
  const failed = new Set<string>();
  const path: string[] = [];

  function parentBounds({ name, parent }: SubtypeDeclaration): Bounds | undefined {
    const known = boundsOfName(parent.text, module);
    if (known) return known;
    const declaration = module.declarations.get(parent.text);
    if (path.includes(parent.text)) {
      const cycle = [...path.slice(path.indexOf(parent.text)), parent.text].join(' -> ');
      report.error(parent, `Subtypes form a cycle: ${cycle}. Base one on string or number.`);
    } else if (path.length > MAX_NESTING) {
      report.error(
        parent,
        `Subtypes are nested more than ${MAX_NESTING} levels deep here. Flatten them.`,
      );
    } else if (declaration?.kind === 'subtype') {
      return resolve(declaration);
    } else if (isKnownType(parent.text, module)) {
      report.error(
        parent,
        `Subtype "${name.text}" must be based on ${anyOf([...BASE_TYPES, 'another subtype'])}.`,
      );
    }
    return undefined;
  }

  function resolve(subtype: SubtypeDeclaration): Bounds | undefined {
    const { text: name } = subtype.name;
    if (module.subtypes.has(name) || failed.has(name)) return module.subtypes.get(name);
    path.push(name);
    const inherited = parentBounds(subtype);
    path.pop();
    if (!inherited) {
      failed.add(name);
      return undefined;
    }
    const { bounds, contradiction } = narrow(inherited, subtype.restrictions, report);
    if (contradiction)
      report.error(subtype.name, `No value fits subtype "${name}": ${contradiction}.`);
    module.subtypes.set(name, bounds);
    return bounds;
  }

  for (const declaration of module.declarations.values()) {
    if (declaration.kind === 'subtype') resolve(declaration);
  }
}
