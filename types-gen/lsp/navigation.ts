import type { Location } from 'vscode-languageserver';
import { occurrenceAt, usesOf } from './occurrences.js';
import { locationOf } from './positions.js';
import type { Analysis } from './workspace.js';

export function findDefinition(analysis: Analysis, offset: number): Location | null {
  const found = occurrenceAt(analysis, offset);
  return found ? locationOf(found.definition.name) : null;
}

export function findReferences(
  analysis: Analysis,
  offset: number,
  includeDeclaration: boolean,
): Location[] {
  const definition = occurrenceAt(analysis, offset)?.definition;
  if (!definition) return [];
  const uses = usesOf(definition, analysis.module);
  return (includeDeclaration ? [definition.name, ...uses] : uses).map(locationOf);
}
