import { isOwnCode } from '../../wire/own-codes.js';
import type {
  Declaration,
  EnumDeclaration,
  EnumOption,
  ErrorDeclaration,
  ReferenceDeclaration,
} from '../ast.js';
import type { Report } from '../diagnostics.js';
import type { Module } from '../model.js';
import { suggestOrList } from '../suggest.js';
import { BUILT_IN_TYPES, REFERENCE_SETTINGS, SHADOWABLE_TYPES } from '../vocabulary.js';
import { checkUnique, reportDuplicate } from './unique.js';

/** A record, so that the compiler tells when a code is missing. */
/** Types, errors, validators and interfaces share one set of names. */
export function declare(declaration: Declaration, module: Module, report: Report): void {
  const { name } = declaration;
  const first = module.declarations.get(name.text);
  const isBuiltIn = BUILT_IN_TYPES.has(name.text) && !SHADOWABLE_TYPES.includes(name.text);
  if (isBuiltIn || name.text === 'true' || name.text === 'false') {
    report.error(name, `"${name.text}" is a built-in type. Choose another name.`);
  } else if (first) {
    reportDuplicate('name', name, first.name, report);
  } else {
    module.declarations.set(name.text, declaration);
  }
}

export function checkEnum({ name, options }: EnumDeclaration, report: Report): void {
  if (options.length === 0) report.error(name, `Enum "${name.text}" needs at least one option.`);
  checkUnique('option', options, report);
  const byValue = new Map<string, EnumOption>();
  for (const option of options) {
    const first = byValue.get(option.value);
    if (!first) byValue.set(option.value, option);
    else if (first.name.text !== option.name.text) {
      reportDuplicate('enum value', { ...option.name, text: option.value }, first.name, report);
    }
  }
}

export function checkError({ name }: ErrorDeclaration, report: Report): void {
  if (isOwnCode(name.text))
    report.error(name, `"${name.text}" is one of eipc's own error codes. Choose another name.`);
}

export function checkReference({ name, settings }: ReferenceDeclaration, report: Report): void {
  checkUnique('setting', settings, report);
  for (const { name: key, value } of settings) {
    if (!REFERENCE_SETTINGS.includes(key.text)) {
      report.error(
        key,
        `Unknown setting "${key.text}".${suggestOrList(key.text, REFERENCE_SETTINGS)}`,
      );
    } else if (typeof value.value !== 'string') {
      report.error(value, `"${key.text}" takes a string in quotes.`);
    } else if (key.text === 'type' && !/^[\p{ID_Start}_$][\p{ID_Continue}$]*$/u.test(value.value)) {
      report.error(value, '"type" must be the name of an exported TypeScript type.');
    }
  }
  const missing = REFERENCE_SETTINGS.filter(
    (key) => !settings.some((set) => set.name.text === key),
  );
  if (missing.length > 0) {
    report.error(
      name,
      `Reference "${name.text}" needs ${missing.map((key) => `${key} = "..."`).join(' and ')}.`,
    );
  }
}
