// A field with a default may be left out by whoever sends it, and is there for whoever receives it.
// A file is sent as a `File`, and received as its description.
import type { Declaration, Field } from '../../lib/schema/ast.js';
import type { Module } from '../../lib/schema/model.js';
import { reachedTypes } from '../../lib/schema/reach.js';
import { resourcesIn } from '../../lib/schema/resources/uses.js';
import { walkDeclaration } from '../../lib/schema/walk.js';
import { helperName, localTypeName } from './syntax.js';

export type Form = 'sent' | 'received';

export const mayBeAbsent = (field: Field, form: Form): boolean =>
  field.optional || (form === 'sent' && field.default !== undefined);

function writesDefault(declaration: Declaration): boolean {
  let found = false;
  walkDeclaration(declaration, (type) => {
    found ||= type.kind === 'object' && type.fields.some((field) => field.default);
  });
  return found;
}

export const holdsFile = ({ name }: Declaration, module: Module): boolean =>
  resourcesIn([{ kind: 'named', name }], module).some(({ type }) => type === 'file');

/** Whether a default or a file lies in a declaration, or in a type that it uses. */
export function hasSentForm(declaration: Declaration, module: Module): boolean {
  if (holdsFile(declaration, module)) return true;
  if (module.defaults.size === 0) return false;
  const reached = reachedTypes(module, (visit) => walkDeclaration(declaration, visit));
  return [declaration, ...reached].some(writesDefault);
}

/** The schema's own name stands for the received form. */
export function nameOfForm(declaration: Declaration, module: Module, form: Form): string {
  const { text } = declaration.name;
  return form === 'sent' && hasSentForm(declaration, module)
    ? helperName(`${text}Sent`, module)
    : localTypeName(text);
}
