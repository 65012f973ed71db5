import { readSchemaFile } from '../../lib/node/schema-files.js';
import { compile } from '../../lib/schema/compile.js';
import { lint } from '../../lib/schema/lint.js';
import { EXIT } from './exit.js';
import { findSchemaFiles } from './inputs.js';
import { count, printDiagnostics } from './print.js';

export function check(named: string[], strict: boolean): number {
  const files = findSchemaFiles(named);
  const { diagnostics } = compile(files.map(readSchemaFile), lint);
  printDiagnostics(diagnostics);
  const errors = diagnostics.filter(({ severity }) => severity === 'error').length;
  const warnings = diagnostics.filter(({ severity }) => severity === 'warning').length;
  console.log(
    `Checked ${count(files.length, 'file')}: ${count(errors, 'error')}, ${count(warnings, 'warning')}.`,
  );
  return errors > 0 || (strict && warnings > 0) ? EXIT.problems : EXIT.ok;
}
