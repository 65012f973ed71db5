import { readSchemaFile } from '../../lib/node/schema-files.js';
import { compile } from '../../lib/schema/compile.js';
import { Report, stopsLoading } from '../../lib/schema/diagnostics.js';
import { EXIT } from './exit.js';
import { findSchemaFiles } from './inputs.js';
import { planOutput } from './plan-output.js';
import { printDiagnostics, printError, printWarning } from './print.js';
import { settle } from './settle.js';
import { findStaleTypes } from './stale-types.js';
import { findUnseenTypes } from './unseen-types.js';

export interface TypesOptions {
  out: string | undefined;
  check: boolean;
}

export function types(named: string[], { out, check }: TypesOptions): number {
  const { modules, diagnostics } = compile(findSchemaFiles(named).map(readSchemaFile));
  if (diagnostics.some(stopsLoading)) {
    printDiagnostics(diagnostics);
    return EXIT.problems;
  }
  const report = new Report();
  const outputs = modules.map((module) => planOutput(module, { out, root: '.' }, report));
  printDiagnostics(
    [...diagnostics, ...report.diagnostics].map((each) => ({ ...each, severity: 'warning' })),
  );
  const outcomes = settle(outputs, check);
  for (const message of findStaleTypes(outputs, '.', named.length === 0))
    outcomes.push({ kind: check ? 'error' : 'warning', message });
  for (const { kind, message } of outcomes) {
    if (kind === 'error') printError(message);
    else if (kind === 'warning') printWarning(message);
    else console.log(message);
  }
  for (const warning of findUnseenTypes(outputs, '.')) printWarning(warning);
  return outcomes.some(({ kind }) => kind === 'error') ? EXIT.problems : EXIT.ok;
}
