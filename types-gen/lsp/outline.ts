import { SymbolKind, type DocumentSymbol, type SymbolInformation } from 'vscode-languageserver';
import { definitionOf, type Definition } from './definitions.js';
import { fileOf } from './occurrences.js';
import { rangeOf } from './positions.js';
import { asWritten } from './print.js';
import type { Analysis } from './workspace.js';

const MEMBER_KINDS: SymbolKind[] = [SymbolKind.Method, SymbolKind.Event, SymbolKind.Property];

function symbolOf({ name, kind, span, children }: Definition): DocumentSymbol {
  return {
    // As written, since an editor refuses the blank name that quotes allow.
    name: asWritten(name),
    kind,
    range: rangeOf(span),
    selectionRange: rangeOf(name),
    // Arguments would bury the members.
    children: MEMBER_KINDS.includes(kind) ? [] : children.map(symbolOf),
  };
}

export function outline(analysis: Analysis): DocumentSymbol[] {
  return fileOf(analysis).declarations.map(definitionOf).map(symbolOf);
}

/** For a client that takes no nested symbols. */
export function flattened(
  symbols: DocumentSymbol[],
  uri: string,
  containerName?: string,
): SymbolInformation[] {
  return symbols.flatMap(({ name, kind, range, children = [] }) => [
    { name, kind, location: { uri, range }, containerName },
    ...flattened(children, uri, name),
  ]);
}
