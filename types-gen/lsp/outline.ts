import { SymbolKind, type DocumentSymbol } from 'vscode-languageserver';
import { definitionOf, type Definition } from './definitions.js';
import { fileOf } from './occurrences.js';
import { rangeOf } from './positions.js';
import type { Analysis } from './workspace.js';

const MEMBER_KINDS: SymbolKind[] = [SymbolKind.Method, SymbolKind.Event, SymbolKind.Property];

function symbolOf({ name, kind, span, children }: Definition): DocumentSymbol {
  return {
    name: name.text,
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
