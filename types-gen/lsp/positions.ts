import type { Location, Position, Range } from 'vscode-languageserver';
import { TextDocument } from 'vscode-languageserver-textdocument';
import type { Source, Span } from '../../lib/schema/source.js';
import { memo } from './memo.js';

const documentOf = memo(({ filename, text }: Source) =>
  TextDocument.create(filename, 'eipc', 0, text),
);

export function offsetAt(source: Source, position: Position): number {
  return documentOf(source).offsetAt(position);
}

export function rangeOf({ source, start, end }: Span): Range {
  const document = documentOf(source);
  return { start: document.positionAt(start), end: document.positionAt(end) };
}

export function locationOf(span: Span): Location {
  return { uri: span.source.filename, range: rangeOf(span) };
}

/** A cursor just after a word is still on it. */
export function touches({ start, end }: Span, offset: number): boolean {
  return start <= offset && offset <= end;
}
