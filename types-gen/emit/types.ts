import type { Field, TypeDeclaration, TypeNode } from '../../lib/schema/ast.js';
import { referenceSetting, type Module } from '../../lib/schema/model.js';
import { block, documented, localTypeName, propertyName, stringLiteral } from './syntax.js';

const RENAMED_BUILT_INS = new Map([
  ['bytes', 'Uint8Array'],
  ['date', 'Date'],
]);

function emitFields(fields: Field[], module: Module): string {
  if (fields.length === 0) return 'Record<string, never>';
  return block(
    fields.map(({ name, doc, optional, type }) =>
      documented(
        doc,
        `${propertyName(name.text)}${optional ? '?' : ''}: ${emitType(type, module)};`,
      ),
    ),
  );
}

export function emitType(type: TypeNode, module: Module): string {
  switch (type.kind) {
    case 'named': {
      const { text } = type.name;
      return module.declarations.has(text)
        ? localTypeName(text)
        : (RENAMED_BUILT_INS.get(text) ?? text);
    }
    case 'literal': {
      const { value } = type.literal;
      return typeof value === 'string' ? stringLiteral(value) : `${value}`;
    }
    case 'nullable':
      return `${emitType(type.inner, module)} | null`;
    case 'array': {
      const item = emitType(type.inner, module);
      return type.inner.kind === 'union' || type.inner.kind === 'nullable'
        ? `(${item})[]`
        : `${item}[]`;
    }
    case 'record':
      return `{ [key: string]: ${emitType(type.inner, module)} }`;
    case 'object':
      return emitFields(type.fields, module);
    case 'union':
      return type.branches.map((branch) => emitType(branch, module)).join(' | ');
  }
}

function emitBody(
  declaration: TypeDeclaration,
  module: Module,
  specifier: string | undefined,
): string {
  switch (declaration.kind) {
    case 'enum':
      return declaration.options.map(({ value }) => stringLiteral(value)).join(' | ');
    case 'subtype':
      return emitType({ kind: 'named', name: declaration.parent }, module);
    case 'zod_reference':
      return specifier === undefined
        ? 'unknown'
        : `import(${stringLiteral(specifier)}).${referenceSetting(declaration, 'type')}`;
    default:
      return emitType(declaration.type, module);
  }
}

/** `specifier` is where a reference's type is imported from, if it was found. */
export function emitDeclaration(
  declaration: TypeDeclaration,
  module: Module,
  specifier: string | undefined,
): string {
  const { text: name } = declaration.name;
  const local = localTypeName(name);
  const body = emitBody(declaration, module, specifier);
  const code = `type ${local} = ${body};`;
  return documented(
    declaration.doc,
    local === name ? `export ${code}` : `${code}\nexport type { ${local} as ${name} };`,
  );
}
