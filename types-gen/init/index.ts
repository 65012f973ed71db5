// `eipc init`: plans every change, and only then makes or shows them.
import { EXIT } from '../cli/exit.js';
import { printError } from '../cli/print.js';
import { isWorkspace } from '../cli/project-files.js';
import { types } from '../cli/types.js';
import { advise, adviseOnInstall } from './advice.js';
import { apply } from './apply.js';
import { bundleIntoPreload } from './bundler-config.js';
import { adviseOnBiome, includeTypes, quietImportRule } from './checkers.js';
import { parseJson } from './code/json.js';
import { isScript } from './code/script.js';
import { formatChanges } from './format.js';
import { findLayout } from './layouts/index.js';
import { findOpenDoors, hasHandWrittenChannels } from './open-doors.js';
import { planMigration } from './peer/index.js';
import { PEER } from './peer/project.js';
import { Plan } from './plan.js';
import { isBuildOutput, isToolConfig, listFiles, packagesOf, type PackageJson } from './project.js';
import {
  printChanges,
  printOpenDoors,
  printSteps,
  printTypes,
  printWayOn,
  printWayToDraft,
} from './report.js';
import { declarationsOf, findOrWriteSchemas } from './schemas.js';
import { Scripts } from './scripts.js';
import type { Setup } from './setup.js';
import { SCHEMA_FILE } from './starter.js';
import { wireUp } from './wiring.js';

function inspect(plan: Plan): Setup | string {
  const manifest = parseJson<PackageJson>(plan.read('package.json'));
  if (plan.read('package.json') === undefined)
    return "There is no package.json here. Run eipc init in your Electron app's folder.";
  if (!manifest) return 'package.json is not valid JSON. Mend it, and run eipc init again.';
  const layout = findLayout(plan, manifest);
  if (!layout.main && !layout.config && isWorkspace('.'))
    return 'This is the root of a workspace. Run eipc init in the folder of its Electron app.';
  const hasElectron = Object.keys(packagesOf(manifest)).some((name) => name.includes('electron'));
  if (
    !hasElectron &&
    !packagesOf(manifest)[PEER] &&
    !/["']electron(\/main)?["']/.test(plan.read(layout.main ?? '') ?? '')
  )
    return "This package does not use Electron. Run eipc init in your Electron app's folder.";
  return {
    plan,
    manifest,
    layout,
    scripts: new Scripts(plan, layout, manifest),
    files: listFiles().filter(
      (file) => !isBuildOutput(file) && !(layout.output && file.startsWith(`${layout.output}/`)),
    ),
  };
}

/** The arguments for `eipc types`, once the plan has been carried out. */
interface TypesCall {
  schemas: string[];
  out: string | undefined;
  /** What it will write. */
  declarations: string[];
}

function planSetUp(setup: Setup): TypesCall {
  const { plan, layout } = setup;
  const schemas = findOrWriteSchemas(setup);
  wireUp(setup, schemas);
  const declarations = declarationsOf(schemas.modules, schemas.out);
  // The user will add a call to a part that was not found, in whichever program that is.
  const anyScript = setup.files.filter((file) => isScript(file) && !isToolConfig(file));
  const sources = [
    layout.main ?? anyScript,
    layout.page ?? anyScript,
    plan.changes.map(({ file }) => file),
  ].flat();
  for (const file of declarations) includeTypes(plan, file, sources);
  advise(setup, schemas.isNew);
  return { schemas: schemas.files, out: schemas.out, declarations };
}

/** The app has its own wiring, and its shims import the types. */
function planMove(setup: Setup): TypesCall[] {
  const migrations = planMigration(setup.plan);
  if (migrations.length === 0) return [];
  bundleIntoPreload(setup);
  adviseOnInstall(setup);
  return migrations.map(({ schemas, out, modules }) => ({
    schemas: [schemas],
    out,
    declarations: declarationsOf(modules, out),
  }));
}

export async function init(isDryRun: boolean): Promise<number> {
  const plan = new Plan();
  const setup = inspect(plan);
  if (typeof setup === 'string') {
    printError(setup);
    return EXIT.wrongCall;
  }
  const moves = planMove(setup);
  const calls = moves.length > 0 ? moves : [planSetUp(setup)];
  quietImportRule(plan);
  adviseOnBiome(plan);
  await formatChanges(plan, setup.manifest);

  const { changes, steps } = plan;
  const found = moves.length > 0 ? `an app written for ${PEER}` : setup.layout.name;
  console.log(`Found ${found}.${changes.length > 0 ? '' : ' There is nothing to change.'}`);
  if (!isDryRun) apply(changes);
  printChanges(changes, isDryRun);
  if (isDryRun) printTypes(calls.flatMap(({ declarations }) => declarations));
  const codes = isDryRun
    ? []
    : calls.map(({ schemas, out }) => types(schemas, { out, check: false }));
  printSteps(steps);
  // A run that has nothing to do stays quiet, since the user may have decided on these.
  if (changes.length > 0) printOpenDoors(findOpenDoors(setup));
  if (changes.length > 0 && moves.length === 0 && hasHandWrittenChannels(setup)) printWayToDraft();
  if (!isDryRun && changes.some(({ file }) => file === SCHEMA_FILE)) printWayOn(steps);
  return Math.max(EXIT.ok, ...codes);
}
