export const figure = (value: number): string =>
  value >= 100 ? value.toFixed(0) : value.toPrecision(3);
export const milliseconds = (ms: number): string => `${figure(ms)} ms`;
export const megabytes = (bytes: number): string => `${figure(bytes / 1e6)} MB`;

/** Prints a Markdown table, unless it has no rows. */
export function printTable(heads: string[], rows: string[][]): void {
  if (rows.length === 0) return;
  const widths = heads.map((head, at) =>
    Math.max(head.length, ...rows.map((row) => row[at]!.length)),
  );
  const line = (cells: string[]): string =>
    `| ${cells.map((cell, at) => cell.padEnd(widths[at]!)).join(' | ')} |`;
  const rule = widths.map((width) => '-'.repeat(width));
  console.log(`\n${[heads, rule, ...rows].map(line).join('\n')}`);
}
