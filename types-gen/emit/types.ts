import type {
  ErrorDeclaration,
  Field,
  PartialType,
  RecordType,
  TypeDeclaration,
  TypeNode,
} from '../../lib/schema/ast.js';
import { declaredType, fieldsOf, referenceSetting, type Module } from '../../lib/schema/model.js';
import { partialFields, partialName } from '../../lib/schema/partials.js';
import { enumType } from './enums.js';
import { fileTypeName } from './files.js';
import { hasSentForm, holdsFile, mayBeAbsent, nameOfForm, type Form } from './forms.js';
import {
  block,
  documented,
  privateName,
  localTypeName,
  propertyName,
  stringLiteral,
} from './syntax.js';

const RENAMED_BUILT_INS = new Map([
  ['bytes', 'Uint8Array'],
  ['date', 'Date'],
  ['url', 'string'],
  ['path', 'string'],
  ['filename', 'string'],
]);

function emitFields(fields: Field[], module: Module, form: Form): string {
  if (fields.length === 0) return 'Record<string, never>';
  return block(
    fields.map((field) => {
      const key = propertyName(field.name.text) + (mayBeAbsent(field, form) ? '?' : '');
      return documented(field.doc, `${key}: ${emitType(field.type, module, form)};`);
    }),
  );
}

function emitRecord({ key, inner }: RecordType, module: Module, form: Form): string {
  const value = emitType(inner, module, form);
  const isByEnum = key.kind === 'named' && declaredType(module, key.name.text)?.kind === 'enum';
  // This is Partial<Record<Key, Value>>, which TypeScript would refuse in a recursive union.
  return isByEnum
    ? `{ [${privateName('Key', module)} in ${emitType(key, module, form)}]?: ${value} }`
    : `{ [key: string]: ${value} }`;
}

function emitPartial(type: PartialType, module: Module, form: Form): string {
  if (!partialName(type)) return emitFields(partialFields(type, module)!, module, form);
  const partial = module.declarations.has('Partial') ? 'globalThis.Partial' : 'Partial';
  return `${partial}<${emitType(type.inner, module, form)}>`;
}

export function emitType(type: TypeNode, module: Module, form: Form): string {
  const emit = (inner: TypeNode): string => emitType(inner, module, form);
  switch (type.kind) {
    case 'named': {
      const { text } = type.name;
      const declaration = declaredType(module, text);
      if (declaration) return nameOfForm(declaration, module, form);
      return text === 'file' ? fileTypeName(module, form) : (RENAMED_BUILT_INS.get(text) ?? text);
    }
    case 'literal': {
      const { value } = type.literal;
      return typeof value === 'string' ? stringLiteral(value) : `${value}`;
    }
    case 'restricted':
      return emit(type.inner);
    case 'nullable':
      return `${emit(type.inner)} | null`;
    case 'array':
      return type.inner.kind === 'union' || type.inner.kind === 'nullable'
        ? `(${emit(type.inner)})[]`
        : `${emit(type.inner)}[]`;
    case 'tuple':
      return `[${type.items.map(emit).join(', ')}]`;
    case 'record':
      return emitRecord(type, module, form);
    case 'object':
      return emitFields(type.fields, module, form);
    case 'partial':
      return emitPartial(type, module, form);
    case 'union':
      return type.branches.map(emit).join(' | ');
  }
}

function emitBody(
  declaration: TypeDeclaration | ErrorDeclaration,
  module: Module,
  form: Form,
  specifier: string | undefined,
): string {
  switch (declaration.kind) {
    case 'enum':
      return enumType(declaration, module);
    case 'subtype':
      return emitType({ kind: 'named', name: declaration.parent }, module, form);
    case 'zod_reference':
      return specifier === undefined
        ? 'unknown'
        : `import(${stringLiteral(specifier)}).${referenceSetting(declaration, 'type')}`;
    case 'structure':
    case 'error':
      return emitFields(fieldsOf(module, declaration), module, form);
    case 'union':
      return emitType(declaration.type, module, form);
  }
}

/** `specifier` is where a reference's type is imported from, if it was found. */
export function emitDeclaration(
  declaration: TypeDeclaration | ErrorDeclaration,
  module: Module,
  specifier: string | undefined,
): string[] {
  const { text: name } = declaration.name;
  const alias = (form: Form): string =>
    `type ${nameOfForm(declaration, module, form)} = ${emitBody(declaration, module, form, specifier)};`;
  const local = localTypeName(name);
  const received = documented(
    declaration.doc,
    local === name
      ? `export ${alias('received')}`
      : `${alias('received')}\nexport type { ${local} as ${name} };`,
  );
  if (!hasSentForm(declaration, module)) return [received];
  const doc = holdsFile(declaration, module)
    ? `${name} as a page sends it.`
    : `${name} as it is sent: a field with a default may be left out.`;
  return [received, documented(doc, `export ${alias('sent')}`)];
}
