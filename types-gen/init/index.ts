// `eipc init`: plans every change, and only then makes or shows them.
import { check } from '../cli/check.js';
import { EXIT } from '../cli/exit.js';
import { printError } from '../cli/print.js';
import { types } from '../cli/types.js';
import { advise } from './advice.js';
import { apply } from './apply.js';
import { includeTypes, quietImportRule } from './checkers.js';
import { formatChanges } from './format.js';
import { findLayout } from './layouts/index.js';
import { Plan } from './plan.js';
import { listFiles, packagesOf, readPackageJson } from './project.js';
import { printChanges, printSteps } from './report.js';
import { declarationsOf, findOrWriteSchemas } from './schemas.js';
import { Scripts } from './scripts.js';
import type { Setup } from './setup.js';
import { wireUp } from './wiring.js';

function inspect(plan: Plan): Setup | string {
  const manifest = readPackageJson(plan);
  if (plan.read('package.json') === undefined)
    return "There is no package.json here. Run eipc init in your Electron app's folder.";
  if (!manifest) return 'package.json is not valid JSON. Mend it, and run eipc init again.';
  const layout = findLayout(plan, manifest);
  const hasElectron = Object.keys(packagesOf(manifest)).some((name) => name.includes('electron'));
  if (!hasElectron && !/["']electron(\/main)?["']/.test(plan.read(layout.main ?? '') ?? ''))
    return "This package does not use Electron. Run eipc init in your Electron app's folder.";
  return {
    plan,
    manifest,
    layout,
    scripts: new Scripts(plan, layout, manifest),
    files: listFiles(),
  };
}

export async function init(isDryRun: boolean): Promise<number> {
  const plan = new Plan();
  const setup = inspect(plan);
  if (typeof setup === 'string') {
    printError(setup);
    return EXIT.wrongCall;
  }
  const { name, main, page } = setup.layout;
  const schemas = findOrWriteSchemas(setup);
  if (schemas.modules.length === 0) {
    check(schemas.files, false);
    printError('Nothing was changed. Mend the schema, and run eipc init again.');
    return EXIT.problems;
  }
  wireUp(setup, schemas);
  const declarations = declarationsOf(schemas);
  const sources = [main ?? [], page ?? [], plan.changes.map(({ file }) => file)].flat();
  for (const file of declarations) includeTypes(plan, file, sources);
  quietImportRule(plan);
  advise(setup, schemas.isNew);
  await formatChanges(plan);

  const { changes, steps } = plan;
  console.log(`Found ${name}.${changes.length > 0 ? '' : ' There is nothing to change.'}`);
  if (!isDryRun) apply(changes);
  printChanges(changes, isDryRun);
  if (isDryRun) for (const file of declarations) console.log(`Would write the types to ${file}`);
  const code = isDryRun ? EXIT.ok : types(schemas.files, { out: schemas.out, check: false });
  printSteps(steps);
  return code;
}
