import { locate, type Span } from './source.js';

export interface Diagnostic {
  /** A note is advice that never fails `eipc check`. */
  severity: 'error' | 'warning' | 'note';
  message: string;
  span: Span;
  /** An error that fails `eipc check`, though the schema can still be registered. */
  loads?: true;
  /** The other place, for duplicates and collisions. */
  related?: { message: string; span: Span };
}

const MAX_DIAGNOSTICS = 200;

/** Collects problems, up to a number that keeps a file of noise from taking minutes. */
export class Report {
  readonly diagnostics: Diagnostic[] = [];
  private readonly counts = { error: 0, toleratedError: 0, warning: 0, note: 0 };

  get isFull(): boolean {
    return this.counts.error >= MAX_DIAGNOSTICS;
  }

  error(span: Span, message: string, related?: Diagnostic['related']): void {
    this.add('error', { severity: 'error', message, span, related });
  }

  toleratedError(span: Span, message: string, related?: Diagnostic['related']): void {
    this.add('toleratedError', { severity: 'error', message, span, related, loads: true });
  }

  warn(span: Span, message: string, related?: Diagnostic['related']): void {
    this.add('warning', { severity: 'warning', message, span, related });
  }

  note(span: Span, message: string): void {
    this.add('note', { severity: 'note', message, span });
  }

  // Counted apart, so that a run of mild problems cannot crowd out one that must stop the app.
  private add(kind: keyof Report['counts'], diagnostic: Diagnostic): void {
    const count = ++this.counts[kind];
    if (count === MAX_DIAGNOSTICS) diagnostic.message += ' (Further problems are not shown.)';
    if (count <= MAX_DIAGNOSTICS) this.diagnostics.push(diagnostic);
  }
}

export const stopsLoading = ({ severity, loads }: Diagnostic): boolean =>
  severity === 'error' && !loads;

const EXCERPT_WIDTH = 160;

/** Keeps escape sequences and direction overrides in a schema from acting on a terminal. */
export const printable = (text: string): string =>
  text.replace(/\t/g, ' ').replace(/[\p{Cc}\p{Cf}\u2028\u2029]/gu, '\ufffd');

function formatPlace(span: Span, label: string, message: string): string {
  const { line, column, text } = locate(span);
  const from = column > EXCERPT_WIDTH ? column - EXCERPT_WIDTH / 2 : 0;
  const excerpt = text.slice(from, from + EXCERPT_WIDTH);
  const indent = column - 1 - from;
  const carets = '^'.repeat(Math.max(1, Math.min(span.end - span.start, excerpt.length - indent)));
  return [
    `${printable(span.source.filename)}:${line}:${column}: ${label}: ${printable(message)}`,
    `  ${line} | ${printable(excerpt)}`,
    `  ${' '.repeat(String(line).length)} | ${' '.repeat(indent)}${carets}`,
  ].join('\n');
}

export function formatDiagnostic(
  { severity, message, span, related }: Diagnostic,
  paint: (label: Diagnostic['severity']) => string = (label) => label,
): string {
  const main = formatPlace(span, paint(severity), message);
  return related ? `${main}\n${formatPlace(related.span, paint('note'), related.message)}` : main;
}
