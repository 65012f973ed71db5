import {
  LSPErrorCodes,
  ResponseError,
  type Range,
  type TextEdit,
  type WorkspaceEdit,
} from 'vscode-languageserver';
import type { Name } from '../../lib/schema/ast.js';
import { compile } from '../../lib/schema/compile.js';
import type { Source, Span } from '../../lib/schema/source.js';
import { BUILT_IN_TYPES } from '../../lib/schema/vocabulary.js';
import { occurrenceAt, usesIn, usesOf, type Occurrence } from './occurrences.js';
import { rangeOf } from './positions.js';
import { asWritten } from './print.js';
import type { Analysis } from './workspace.js';

function refuse(message: string): never {
  throw new ResponseError(LSPErrorCodes.RequestFailed, message);
}

function renamableAt(analysis: Analysis, offset: number): Occurrence {
  return (
    occurrenceAt(analysis, offset) ??
    refuse("Only the schema's own declarations, members, fields and options can be renamed.")
  );
}

const namesIn = (source: Source, names: Name[]): Name[] =>
  names.filter((name) => name.source.filename === source.filename);

function renamed(source: Source, names: Name[], newName: string): Source {
  const sorted = namesIn(source, names).sort((a, b) => a.start - b.start);
  const kept = [0, ...sorted.map(({ end }) => end)].map((from, index) =>
    source.text.slice(from, sorted[index]?.start),
  );
  return { ...source, text: kept.join(newName) };
}

/** Asks the checker, which alone knows every way for two names to collide. */
function firstNewError(analysis: Analysis, names: Name[], newName: string): string | undefined {
  const growth = newName.length - asWritten(names[0]!).length;
  const placeAfterRename = ({ source, start }: Span): string => {
    const earlier = namesIn(source, names).filter(({ end }) => end <= start);
    return `${start + earlier.length * growth} ${source.filename}`;
  };
  const oldErrors = analysis.diagnostics
    .filter(({ severity }) => severity === 'error')
    .map(({ span }) => placeAfterRename(span));
  const sources = analysis.module.files.map(({ source }) => renamed(source, names, newName));
  return compile(sources).diagnostics.find(({ severity, span }) => {
    if (severity !== 'error') return false;
    // Each old error excuses one new one, since a name may have several.
    const index = oldErrors.indexOf(`${span.start} ${span.source.filename}`);
    if (index >= 0) oldErrors.splice(index, 1);
    return index < 0;
  })?.message;
}

function whyTaken({ module }: Analysis, newName: string): string | undefined {
  if (module.declarations.has(newName)) return `Module ${module.name} already declares that name.`;
  // The checker allows shadowing, but it would silently change what these uses mean.
  const capturesBuiltIn =
    BUILT_IN_TYPES.has(newName) &&
    module.files.some(({ source }) => usesIn(source).some(({ text }) => text === newName));
  return capturesBuiltIn ? 'This module uses the built-in type of that name.' : undefined;
}

export function prepareRename(analysis: Analysis, offset: number): Range {
  return rangeOf(renamableAt(analysis, offset).name);
}

export function rename(analysis: Analysis, offset: number, newName: string): WorkspaceEdit {
  const { module } = analysis;
  const { definition } = renamableAt(analysis, offset);
  const { name } = definition;
  if (newName === name.text) return { changes: {} };
  if (!/^[A-Za-z_]\w*$/.test(newName))
    refuse(`"${newName}" is not a name. Use A-Z, a-z, 0-9 and _, and do not start with a digit.`);

  const names = [name, ...usesOf(definition, module)];
  const isDeclaration = module.files.some(({ declarations }) =>
    declarations.some((declaration) => declaration.name === name),
  );
  const problem =
    (isDeclaration ? whyTaken(analysis, newName) : undefined) ??
    firstNewError(analysis, names, newName);
  if (problem) refuse(`Cannot rename "${name.text}" to "${newName}": ${problem}`);

  const changes: Record<string, TextEdit[]> = {};
  for (const each of names) {
    const edits = changes[each.source.filename] ?? [];
    edits.push({ range: rangeOf(each), newText: newName });
    changes[each.source.filename] = edits;
  }
  return { changes };
}
