// The lines in main, the preload and the page that put a schema to use.
import path from 'node:path/posix';
import { bundleIntoPreload, importSchemas } from './bundler-config.js';
import { scriptTag, withTag } from './code/html.js';
import { importLine, specifiersIn } from './code/imports.js';
import { isScript, isTypeScript } from './code/script.js';
import { freeScriptPath, isTestFile, majorOf, relativeTo } from './project.js';
import type { Schemas } from './schemas.js';
import type { Setup } from './setup.js';
import { mainScript, pageScript, TEXT_IMPORT_TYPES } from './starter.js';

function scriptsWith({ plan, files }: Setup, pattern: RegExp): string[] {
  return files.filter(
    (file) => isScript(file) && !isTestFile(file) && pattern.test(plan.read(file) ?? ''),
  );
}

const extensionLike = (file: string): string => path.extname(file).replace(/x$/, '');

function mainCode({ layout, scripts, manifest }: Setup, file: string, schemas: Schemas): string {
  const { bundler, main } = layout;
  const pathOf = (schema: string): string => (bundler ? relativeTo(file, schema) : schema);
  return mainScript({
    ...(main ? scripts.dialectOf(main) : { isCommonJs: false, isTypeScript: false }),
    bundler,
    modules: schemas.modules.map(({ files }) => files.map(({ source }) => pathOf(source.filename))),
    hasGreeter: schemas.isNew,
    electron: majorOf(manifest, 'electron'),
  });
}

/** Gives the script that calls `registerSchema`, which is written if there is none. */
function findOrWriteRegistration(setup: Setup, schemas: Schemas): string | undefined {
  const { plan, layout, scripts } = setup;
  const [existing] = scriptsWith(setup, /["']eipc(\/main)?["'][^]*\bregisterSchema\(/);
  if (existing) return existing;
  if (!layout.main) {
    plan.leaveToUser(
      "Main's entry was not found. Add this to it, with the schema's path from there:",
      mainCode(setup, 'main', schemas).trimEnd().split('\n'),
    );
    importSchemas(setup);
    return undefined;
  }
  const file = freeScriptPath(plan, path.dirname(layout.main), 'ipc', extensionLike(layout.main));
  const purpose = schemas.isNew
    ? 'Greeter, as main implements it'
    : 'the call that loads the schema';
  scripts.create(file, mainCode(setup, file, schemas), purpose);
  return file;
}

/** A script under another name is the user's own, and may be loaded in a way that does not show. */
function lacksImport(setup: Setup, main: string, file: string): boolean {
  if (!setup.files.includes(file)) return true;
  const isOurs =
    path.dirname(file) === path.dirname(main) && /^ipc(-\d+)?\./.test(path.basename(file));
  const importers = scriptsWith(setup, /\bipc\b/);
  return isOurs && file !== main && !importers.some((each) => setup.scripts.loads(each, file));
}

function wireMain(setup: Setup, schemas: Schemas): void {
  const { plan, layout, scripts } = setup;
  const file = findOrWriteRegistration(setup, schemas);
  if (!file) return;
  if (layout.main && lacksImport(setup, layout.main, file))
    scripts.link(layout.main, file, `the import of ${path.basename(file)}`);
  const script = scripts.parse(file);
  if (!script || !specifiersIn(script).some((each) => each.endsWith('.eipc'))) return;
  importSchemas(setup);
  if (layout.bundler !== 'webpack' || !isTypeScript(file)) return;
  if (scriptsWith(setup, /declare module ["']\*\.eipc["']/).length > 0) return;
  const declarations = freeScriptPath(plan, path.dirname(file), 'eipc-import', '.d.ts');
  scripts.create(declarations, TEXT_IMPORT_TYPES, 'the type of an imported schema');
}

/** To one only: electron-vite puts what two share in a chunk, which a sandboxed preload cannot load. */
function addToPreload({ plan, layout: { preloads, bundler }, scripts }: Setup): void {
  const line = importLine('eipc/preload', '', false);
  const file =
    preloads.find((each) => /(^|\/)(index|preload|main)\.\w+$/.test(each)) ?? preloads[0];
  if (!file)
    return plan.leaveToUser(
      'No preload was found. Give your windows one, bundled, that has this line:',
      [line],
    );
  scripts.addImport(file, 'eipc/preload', "eipc's preload, beside yours");
  const others = preloads.filter((each) => each !== file);
  if (others.length === 0) return;
  const isolation =
    bundler === 'electron-vite'
      ? ['// in the config: preload: { build: { isolatedEntries: true } }']
      : [];
  plan.leaveToUser(`If the pages of ${others.join(' or ')} call main too, add there:`, [
    line,
    ...isolation,
  ]);
}

/** Without a bundler, main's script gives windows the preload. */
function wirePreloads(setup: Setup): void {
  const { layout } = setup;
  if (!layout.bundler) return;
  const isWired =
    scriptsWith(setup, /["']eipc\/preload["']|\bpreloadPath\b[^]*["']eipc(\/main)?["']/).length > 0;
  if (!isWired) addToPreload(setup);
  const windows = scriptsWith(setup, /\bnew BrowserWindow\(/);
  const givesPreload =
    /\bwebPreferences\b[^]*\bpreload\b|\bsetPreloads\b|\bregisterPreloadScript\b/;
  if (windows.length > 0 && scriptsWith(setup, givesPreload).length === 0)
    setup.plan.leaveToUser(
      `No window has a preload. In ${windows[0]}, set webPreferences.preload to the built one.`,
    );
  bundleIntoPreload(setup);
}

function addFirstCall({ plan, layout: { page, bundler }, scripts }: Setup): void {
  const html = page && !bundler ? plan.read(page)! : '';
  // UTF-16 text has zeros, and could not take ASCII.
  if (!page || html.includes('\0')) {
    const code = pageScript(bundler !== undefined, { isCommonJs: false, isTypeScript: false });
    plan.leaveToUser('Try a first call from your page:', code.trimEnd().split('\n'));
    return;
  }
  const dialect = bundler ? scripts.dialectOf(page) : { isCommonJs: false, isTypeScript: false };
  const file = freeScriptPath(
    plan,
    path.dirname(page),
    'greet',
    bundler ? extensionLike(page) : '.js',
  );
  scripts.create(file, pageScript(bundler !== undefined, dialect), 'a first call from the page');
  const purpose = `the import of ${path.basename(file)}`;
  if (bundler) scripts.link(page, file, purpose);
  else plan.write(page, withTag(html, scriptTag(relativeTo(page, file))), purpose);
}

export function wireUp(setup: Setup, schemas: Schemas): void {
  wireMain(setup, schemas);
  wirePreloads(setup);
  if (schemas.isNew) addFirstCall(setup);
}
