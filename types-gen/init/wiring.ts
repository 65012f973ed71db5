// The lines in main, the preload and the page that put a schema to use.
import path from 'node:path/posix';
import { tsconfigsLacking } from '../cli/tsconfigs.js';
import { bundleIntoPreload, importSchemas } from './bundler-config.js';
import { scriptTag, withTag } from './code/html.js';
import { importLine, specifiersIn } from './code/imports.js';
import { isScript, isTypeScript } from './code/script.js';
import { freeScriptPath, hasBundler, isTestFile, majorOf, relativeTo } from './project.js';
import type { Schemas } from './schemas.js';
import type { Setup } from './setup.js';
import { mainScript, pageScript, TEXT_IMPORT_TYPES, type Dialect } from './starter.js';

function scriptsWith({ plan, files }: Setup, pattern: RegExp): string[] {
  return files.filter(
    (file) => isScript(file) && !isTestFile(file) && pattern.test(plan.read(file) ?? ''),
  );
}

const extensionLike = (file: string): string => path.extname(file).replace(/x$/, '');

/** For a script that the user will save, in a place that is not known. */
function likelyDialect({ files, manifest }: Setup): Dialect {
  const hasTypeScript = files.some((file) => isTypeScript(file) && !file.endsWith('.d.ts'));
  return {
    isTypeScript: hasTypeScript,
    isCommonJs: !hasTypeScript && !hasBundler(manifest) && manifest.type !== 'module',
  };
}

/** A program that holds the Vite config knows `*.eipc` from the plugin's own types. */
function needsViteTypes({ layout: { bundler, config, main } }: Setup, file: string): boolean {
  if (bundler !== 'vite' && bundler !== 'electron-vite') return false;
  return !main || !config || tsconfigsLacking(config, [main, file]).length > 0;
}

function mainCode(setup: Setup, file: string, schemas: Schemas): string {
  const { layout, scripts, manifest } = setup;
  const { bundler, main } = layout;
  const dialect = main ? scripts.dialectOf(main) : likelyDialect(setup);
  const pathOf = (schema: string): string => (bundler ? relativeTo(file, schema) : schema);
  return mainScript({
    ...dialect,
    needsViteTypes: dialect.isTypeScript && needsViteTypes(setup, file),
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
    const name = likelyDialect(setup).isTypeScript ? 'ipc.ts' : 'ipc.js';
    const proviso = layout.bundler ? ", with the schema's path from there" : '';
    plan.leaveToUser(
      `Main's entry was not found. Have it import a new file beside it, ${name}, that holds this${proviso}:`,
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
  if ((layout.bundler !== 'webpack' && layout.bundler !== 'nextron') || !isTypeScript(file)) return;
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

function addFirstCall(setup: Setup): void {
  const { plan, layout, scripts, manifest } = setup;
  const { page, outsideRoutes } = layout;
  const isBundled = page ? isScript(page) : Boolean(layout.bundler) || hasBundler(manifest);
  const codeIn = (dialect: Dialect): string =>
    pageScript({ ...dialect, isBundled, isServerRendered: outsideRoutes !== undefined });
  const plainScript = { isCommonJs: false, isTypeScript: false };
  const html = page && !isBundled ? plan.read(page)! : '';
  // UTF-16 text has zeros, and could not take ASCII.
  if (!page || html.includes('\0'))
    return plan.leaveToUser(
      'Try a first call from your page:',
      codeIn(plainScript).trimEnd().split('\n'),
    );
  const folder = outsideRoutes ?? path.dirname(page);
  const file = freeScriptPath(plan, folder, 'greet', isBundled ? extensionLike(page) : '.js');
  const code = codeIn(isBundled ? scripts.dialectOf(page) : plainScript);
  scripts.create(file, code, 'a first call from the page');
  const purpose = `the import of ${path.basename(file)}`;
  if (isBundled) scripts.link(page, file, purpose);
  else plan.write(page, withTag(html, scriptTag(relativeTo(page, file))), purpose);
}

export function wireUp(setup: Setup, schemas: Schemas): void {
  wireMain(setup, schemas);
  wirePreloads(setup);
  if (schemas.isNew) addFirstCall(setup);
}
