import type { Field, Name, StructureDeclaration } from '../ast.js';
import type { Report } from '../diagnostics.js';
import { declaredType, type Module } from '../model.js';
import { MAX_NESTING } from '../source.js';
import { isKnownType } from './type-names.js';
import { checkUnique } from './unique.js';

/** Fills `module.extended` for each structure that has bases. */
export function resolveBases(module: Module, report: Report): void {
  const path: string[] = [];

  function fieldsOfBase(base: Name): Field[] {
    const declaration = declaredType(module, base.text);
    if (path.includes(base.text)) {
      const cycle = [...path.slice(path.indexOf(base.text)), base.text].join(' -> ');
      report.error(base, `Structures extend each other: ${cycle}. Remove one of these bases.`);
    } else if (path.length > MAX_NESTING) {
      report.error(
        base,
        `Bases are nested more than ${MAX_NESTING} levels deep here. Flatten them.`,
      );
    } else if (declaration?.kind === 'structure') {
      return resolve(declaration);
    } else if (isKnownType(base.text, module)) {
      report.error(
        base,
        `"${base.text}" is not a structure, so it cannot be extended. Hold it in a field.`,
      );
    }
    return [];
  }

  function inherit({ bases }: StructureDeclaration): Map<string, Field> {
    const inherited = new Map<string, Field>();
    for (const base of bases) {
      for (const field of fieldsOfBase(base)) {
        const { text } = field.name;
        const first = inherited.get(text) ?? field;
        inherited.set(text, first);
        // Two bases may get the very same field from a base of their own.
        if (first === field || base === bases[0]) continue;
        report.error(
          base,
          `"${base.text}" has a field "${text}", as an earlier base does. Rename or remove one.`,
          {
            message: 'The first is here.',
            span: first.name,
          },
        );
      }
    }
    return inherited;
  }

  function resolve(structure: StructureDeclaration): Field[] {
    const { name, bases, type } = structure;
    const known = bases.length === 0 ? type.fields : module.extended.get(structure);
    if (known) return known;
    checkUnique(
      'base',
      bases.map((base) => ({ name: base })),
      report,
    );
    path.push(name.text);
    const inherited = inherit(structure);
    path.pop();
    const fields = [...inherited.values()];
    for (const field of type.fields) {
      const first = inherited.get(field.name.text);
      if (!first) fields.push(field);
      else {
        report.error(
          field.name,
          `Field "${field.name.text}" is also inherited. Rename or remove one.`,
          {
            message: 'The inherited one is here.',
            span: first.name,
          },
        );
      }
    }
    module.extended.set(structure, fields);
    return fields;
  }

  for (const declaration of module.declarations.values()) {
    if (declaration.kind === 'structure') resolve(declaration);
  }
}
