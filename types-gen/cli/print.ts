import { formatDiagnostic, type Diagnostic } from '../../lib/schema/diagnostics.js';

const COLOURS = { error: 31, warning: 33, note: 36 };

function paint(label: keyof typeof COLOURS): string {
  const hasColour = process.stderr.isTTY && process.stderr.hasColors();
  return hasColour ? `\x1b[1;${COLOURS[label]}m${label}\x1b[0m` : label;
}

export function printDiagnostics(diagnostics: Diagnostic[]): void {
  for (const diagnostic of diagnostics) console.error(`${formatDiagnostic(diagnostic, paint)}\n`);
}

export function printError(message: string): void {
  console.error(`${paint('error')}: ${message}`);
}

export function printWarning(message: string): void {
  console.error(`${paint('warning')}: ${message}`);
}

export const count = (amount: number, noun: string): string =>
  `${amount} ${noun}${amount === 1 ? '' : 's'}`;
