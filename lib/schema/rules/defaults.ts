import type { DefaultNode, Field } from '../ast.js';
import type { Report } from '../diagnostics.js';
import type { Default, JsonValue, Module } from '../model.js';
import { MAX_NESTING } from '../source.js';
import { adviseOnDefault, hasBase, isRequired, whyOutside } from './default-advice.js';
import { shapesOf, type Shape } from './shapes.js';

/** Undefined for the name of an option, which means nothing without its enum. */
function plainValue(written: DefaultNode): JsonValue | undefined {
  switch (written.kind) {
    case 'literal':
      return written.value;
    case 'word':
      return written.text === 'null' ? null : undefined;
    case 'emptyArray':
      return [];
    case 'emptyObject':
      return {};
  }
}

/** Fills `module.defaults` with the value of each default that fits its field. */
export function resolveDefaults(fields: Field[], module: Module, report: Report): void {
  const judged = new Set<Field>();
  const path: Field[] = [];

  /** `{}` stands for an object with the defaults of its own fields. */
  function fill(inner: Field[]): Default {
    const defaulted = inner.filter((field) => field.default);
    const entries = defaulted.map((field) => [field.name.text, resolve(field)?.value ?? null]);
    return { value: Object.fromEntries(entries) };
  }

  function fit(written: DefaultNode, shape: Shape): Default | undefined {
    const value = plainValue(written);
    if (shape.kind === 'options') {
      const option = shape.options.find((each) =>
        written.kind === 'word' ? each.name.text === written.text : each.value === value,
      );
      return (
        option && { value: option.value, option: written.kind === 'word' ? option : undefined }
      );
    }
    if (value === undefined) return undefined;
    switch (shape.kind) {
      case 'anything':
        return { value };
      case 'value':
        return value === shape.value ? { value } : undefined;
      case 'bounded':
        return hasBase(written, shape.bounds) && !whyOutside(written, shape.bounds)
          ? { value }
          : undefined;
      case 'record':
        return written.kind === 'emptyObject' ? { value } : undefined;
      case 'fields':
        return written.kind === 'emptyObject' && !shape.fields.some(isRequired)
          ? fill(shape.fields)
          : undefined;
      default:
        return undefined;
    }
  }

  function judge(field: Field, written: DefaultNode): void {
    const { name, optional, type } = field;
    if (optional) {
      report.error(
        written,
        `With a default, "${name.text}" may be left out already. Remove its "?".`,
      );
      return;
    }
    const shapes = shapesOf(type, module);
    for (const shape of shapes) {
      const resolved = fit(written, shape);
      if (!resolved) continue;
      module.defaults.set(field, resolved);
      return;
    }
    if (!shapes.some(({ kind }) => kind === 'faulty'))
      report.error(written, adviseOnDefault(name.text, written, shapes));
  }

  function resolve(field: Field): Default | undefined {
    const written = field.default!;
    if (path.includes(field)) {
      report.error(
        written,
        `This default holds itself without end. Make "${field.name.text}" optional instead.`,
      );
    } else if (path.length > MAX_NESTING) {
      report.error(
        written,
        `Defaults are nested more than ${MAX_NESTING} levels deep here. Flatten them.`,
      );
    } else if (!judged.has(field)) {
      judged.add(field);
      path.push(field);
      judge(field, written);
      path.pop();
    }
    return module.defaults.get(field);
  }

  fields.forEach(resolve);
}
