import type { Name, SchemaFile } from '../../lib/schema/ast.js';
import { Report } from '../../lib/schema/diagnostics.js';
import type { Module } from '../../lib/schema/model.js';
import { parseFile } from '../../lib/schema/parse/file.js';
import type { Source } from '../../lib/schema/source.js';
import { walkDeclaration } from '../../lib/schema/walk.js';
import { allDefinitions, definitionOf, type Definition } from './definitions.js';
import { memo } from './memo.js';
import { touches } from './positions.js';
import { TYPE_SLOTS } from './slots.js';
import { wordsOf } from './words.js';
import type { Analysis } from './workspace.js';

/** A name in the text, with what it stands for. */
export interface Occurrence {
  name: Name;
  definition: Definition;
}

function parsedUses({ declarations }: SchemaFile): Name[] {
  const uses: Name[] = [];
  for (const declaration of declarations) {
    for (const { name, value } of declaration.kind === 'interface' ? declaration.tags : []) {
      if (name.text === 'Validator' && value) uses.push(value);
    }
    walkDeclaration(declaration, (type) => {
      if (type.kind === 'named') uses.push(type.name);
    });
  }
  return uses;
}

/** Where a type or a validator is named. After a syntax error the tree lacks some of those. */
export const usesIn: (source: Source) => Name[] = memo((source: Source) => {
  const report = new Report();
  const file = parseFile(source, report);
  if (!report.diagnostics.some(({ severity }) => severity === 'error')) return parsedUses(file);
  return wordsOf(source)
    .filter(({ slot }) => slot === 'validator' || TYPE_SLOTS.includes(slot))
    .map(({ token }) => token)
    .filter(({ kind }) => kind === 'name');
});

/** Where a default names an enum's option, with the name in that option's declaration. */
function optionUses({ defaults }: Module): { use: Name; declared: Name }[] {
  return [...defaults].flatMap(([field, { option }]) =>
    option ? [{ use: field.default!, declared: option.name }] : [],
  );
}

function optionAt({ source, module }: Analysis, offset: number): Occurrence | undefined {
  const found = optionUses(module).find(({ use }) => use.source === source && touches(use, offset));
  const definition =
    found && module.files.flatMap(allDefinitions).find(({ name }) => name === found.declared);
  return definition && { name: found.use, definition };
}

export function fileOf({ source, module }: Analysis): SchemaFile {
  return module.files.find((file) => file.source === source)!;
}

export function occurrenceAt(analysis: Analysis, offset: number): Occurrence | undefined {
  const defined = allDefinitions(fileOf(analysis)).find(({ name }) => touches(name, offset));
  if (defined) return { name: defined.name, definition: defined };
  const name = usesIn(analysis.source).find((use) => touches(use, offset));
  const declaration = name && analysis.module.declarations.get(name.text);
  return declaration ? { name, definition: definitionOf(declaration) } : optionAt(analysis, offset);
}

/** Empty for a field or a member, and for the second of two declarations with one name. */
export function usesOf({ name }: Definition, module: Module): Name[] {
  if (module.declarations.get(name.text)?.name !== name)
    return optionUses(module).flatMap(({ use, declared }) => (declared === name ? [use] : []));
  return module.files
    .flatMap(({ source }) => usesIn(source))
    .filter(({ text }) => text === name.text);
}
