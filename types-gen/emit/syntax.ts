// Everything from a schema enters the output through here, and so stays a name, a string or a comment.
import type { Module } from '../../lib/schema/model.js';

const RESERVED_WORDS = new Set(
  `arguments await break case catch class const continue debugger default delete do else enum eval
  export extends false finally for function if implements import in instanceof interface let new
  null package private protected public return static super switch this throw true try typeof var
  void while with yield`.split(/\s+/),
);

/** TypeScript's own type words, and the names that the output itself relies on. */
const TAKEN_TYPE_NAMES = new Set(
  `abstract any as asserts bigint infer intrinsic keyof never object readonly symbol undefined unique
  AbortSignal AsyncIterable AsyncIterableIterator Date EipcCall EipcEnums EipcTargets Error Exclude
  Extract Promise Record Uint8Array`.split(/\s+/),
);

/** A schema's names have no "$", so this one is free. */
export const localTypeName = (name: string): string =>
  RESERVED_WORDS.has(name) || TAKEN_TYPE_NAMES.has(name) ? `${name}$` : name;

/** A type that eipc exports gives way to one of the schema's. Apps import it under this spelling. */
export const helperName = (name: string, module: Module): string =>
  module.declarations.has(name) ? `${name}$$` : name;

/** The same for a name that stays inside the file. */
export const privateName = (name: string, module: Module): string =>
  module.declarations.has(name) ? privateName(`${name}_`, module) : name;

/** The interface that describes the whole module to eipc's entries. */
export const descriptionName = (module: Module): string => privateName('ModuleTypes', module);

export const parameterName = (name: string): string =>
  RESERVED_WORDS.has(name) ? `${name}$` : name;

export const stringLiteral = (text: string): string =>
  JSON.stringify(text).replace(
    /[\x85\u2028\u2029]/g,
    (mark) => `\\u${mark.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );

/** Unquoted, `new(...)` would be a construct signature. */
export const propertyName = (name: string): string =>
  /^[A-Za-z_]\w*$/.test(name) && name !== 'new' ? name : stringLiteral(name);

export function documented(doc: string | undefined, code: string): string {
  if (!doc?.trim()) return code;
  const lines = doc
    .replaceAll('*/', '*\\/')
    // TypeScript obeys these even inside a doc comment.
    .replace(/@(?=ts-|jsx|internal)/g, '\\@\u200b')
    .split(/[\n\r\x85\u2028\u2029]/);
  if (lines.length === 1) return `/** ${lines[0]} */\n${code}`;
  return `/**\n${lines.map((line) => ` * ${line}`.trimEnd()).join('\n')}\n */\n${code}`;
}

export const block = (entries: string[]): string =>
  entries.length === 0 ? '{}' : `{\n${entries.join('\n').replace(/^(?=.)/gm, '  ')}\n}`;
