// Without its `.d.ts` file a module is untyped, and any call compiles.
import path from 'node:path';
import { stringLiteral } from '../emit/syntax.js';
import { OUTPUT_SUFFIX, type Output } from './output-files.js';
import { packageOf, portablePath, realPath } from './paths.js';
import { programOf, readScript, type Script } from './programs.js';
import { filesUnder, projectRootOf } from './project-files.js';
import { entryFor, findTsconfigs, type Tsconfig } from './tsconfigs.js';

const TYPED_ENTRY = /^eipc(\/(main|renderer|react|vue|svelte|utility|testing))?$/;

function names({ code }: Script, { module, schemas }: Output): boolean {
  const words = [module, ...schemas.map((schema) => path.basename(schema))];
  const strings = code.match(/(?<=["'`/])[^"'`/?\n]+(?=["'`?])/g) ?? [];
  return strings.some((string) => words.includes(string));
}

/** Without a bundler, a page imports nothing. */
const usesWindow = ({ code }: Script, { module }: Output): boolean =>
  [`window.${module}`, `window['${module}']`, `window["${module}"]`].some((use) =>
    code.includes(use),
  );

function describe(tsconfig: Tsconfig, output: string, cwd: string): string {
  const { file, key, entry, create } = entryFor(tsconfig, output);
  const doubt = tsconfig.awaitedBase
    ? ` (as far as can be told before ${tsconfig.awaitedBase} exists)`
    : '';
  const lines = create
    ? Object.entries(create).map(
        ([name, list]) => `"${name}": [${list.map(stringLiteral).join(', ')}],`,
      )
    : [`${stringLiteral(entry)},`];
  return [
    `${portablePath(cwd, file)} leaves out ${portablePath(cwd, output)}${doubt}, so its calls to eipc are not type-checked. Add to ${create ? 'it' : `its "${key}"`}:`,
    ...lines,
  ].join('\n  ');
}

/** A warning for each tsconfig that uses a module and does not see its types. */
export function findUnseenTypes(outputs: Output[], cwd: string): string[] {
  const here = realPath(cwd);
  const root = projectRootOf(here);
  const files = [...filesUnder(root), ...outputs.map(({ file }) => realPath(file))];
  const schemas = files.filter((file) => file.endsWith('.eipc'));
  const scripts = new Map<string, Script>();
  const read = (file: string): Script => {
    if (!scripts.has(file)) scripts.set(file, readScript(file));
    return scripts.get(file)!;
  };
  return findTsconfigs(root, files).flatMap((tsconfig) => {
    const program = programOf(tsconfig, files, read);
    const users = [...program.values()].filter(
      (script) =>
        script.specifiers.some((specifier) => TYPED_ENTRY.test(specifier)) ||
        outputs.some((output) => usesWindow(script, output)),
    );
    if (users.length === 0) return [];
    const seen = [...program.keys()].filter((file) => file.endsWith(OUTPUT_SUFFIX));
    const home = packageOf(path.dirname(tsconfig.file));
    const ownSchemas = schemas.filter((schema) => packageOf(path.dirname(schema)) === home);
    const isNeeded = (output: Output): boolean => {
      // Another app of a workspace has schemas of its own, perhaps of the same name.
      const isOwn = output.schemas.some((schema) => ownSchemas.includes(realPath(schema)));
      const isNamed = users.some((user) => names(user, output) || usesWindow(user, output));
      if (seen.length > 0) return isNamed;
      return isOwn || ownSchemas.length === 0;
    };
    return outputs
      .filter(({ file }) => !seen.some((each) => path.basename(each) === path.basename(file)))
      .filter(isNeeded)
      .map(({ file }) => describe(tsconfig, realPath(file), here));
  });
}
