import { diffLines } from 'diff';
import { printable } from '../../lib/schema/diagnostics.js';
import type { Change, Step } from './plan.js';

const print = (line = ''): void => console.log(printable(line));

function verbFor({ before, after }: Change, isDryRun: boolean): string {
  if (before === undefined) return isDryRun ? 'Would create' : 'Created';
  if (after === undefined) return isDryRun ? 'Would remove' : 'Removed';
  return isDryRun ? 'Would edit' : 'Edited';
}

function printDifference({ before = '', after }: Change): void {
  if (after === undefined) return;
  for (const { added, removed, value } of diffLines(before, after)) {
    const lines = added || removed ? value.replace(/\r?\n$/, '').split(/\r?\n/) : [];
    for (const line of lines) print(`  ${added ? '+' : '-'} ${line}`.trimEnd());
  }
}

export function printChanges(changes: Change[], isDryRun: boolean): void {
  for (const change of changes) {
    print(`${verbFor(change, isDryRun)} ${change.file}: ${change.purposes.join('; ')}`);
    if (isDryRun) printDifference(change);
  }
}

export function printTypes(files: string[]): void {
  for (const file of files) print(`Would write the types to ${file}`);
}

export function printSteps(steps: Step[]): void {
  if (steps.length > 0) console.log('\nLeft for you:');
  for (const [index, { instruction, lines }] of steps.entries()) {
    print(`${index + 1}. ${instruction}`);
    for (const line of lines) print(`     ${line}`.trimEnd());
  }
}

export function printOpenDoors(doors: string[]): void {
  if (doors.length === 0) return;
  console.log("\nThese let a page get around eipc's checks, and were left as they are:");
  for (const door of doors) print(`- ${door}`);
  console.log(
    '"Closing other ways in" in docs/setup.md of the eipc package shows how to close them.',
  );
}

export function printWayOn(steps: Step[]): void {
  const start = steps.length > 0 ? 'After these steps, start' : 'Start';
  console.log(`\n${start} the app: its DevTools console shows "Hello, world".`);
  console.log('For a call of your own, declare it in the schema, and implement it beside greet.');
}

export function printWayToDraft(): void {
  console.log('\nThis app has hand-written IPC channels. To get a first schema for them, run:');
  console.log('  npx eipc draft --out draft/ipc.eipc');
}
