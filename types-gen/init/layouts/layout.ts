import path from 'node:path/posix';
import type { ObjectExpression } from '@babel/types';
import { moduleScriptsIn } from '../code/html.js';
import { configOf } from '../code/config.js';
import { isScript, parseScript, pathsIn, propertyOf, type Script } from '../code/script.js';
import type { Plan } from '../plan.js';
import { existingFiles, firstScript } from '../project.js';

/** Where a kind of project keeps its parts. A part that was not found is left to the user. */
export interface Layout {
  name: string;
  /** One that init can set up. Without it, main reads the schema's file, and adds eipc's own preload. */
  bundler: 'electron-vite' | 'vite' | 'webpack' | 'nextron' | undefined;
  /** Whether main goes through a bundler that init cannot set up. */
  hasOtherBundler?: boolean;
  /** The bundler's config for main. */
  config: string | undefined;
  /** The object in `config` whose `vite` key holds main's settings, where they are not the file's own. */
  mainOptionsIn?: (config: Script) => ObjectExpression | undefined;
  main: string | undefined;
  preloads: string[];
  /** The page's entry script, or its HTML file if no bundler builds it. */
  page: string | undefined;
  /** The folder for a script of the page's, if each one beside `page` is a route that a server renders too. */
  outsideRoutes?: string;
  /** Where the packaged app serves its own pages, if not from `file:`. */
  origin?: string;
  /** A folder of build output whose name does not say so. */
  output?: string;
}

/** The script with which a Vite page starts. */
export function entryOfPage(
  plan: Plan,
  html: string | undefined,
  root: string,
): string | undefined {
  if (!html) return undefined;
  return moduleScriptsIn(plan.read(html) ?? '')
    .flatMap((source) =>
      existingFiles([source], source.startsWith('/') ? root : path.dirname(html)),
    )
    .find(isScript);
}

/** The same for the page that the project's `vite.config` builds. */
export function entryOfVitePage(plan: Plan): string | undefined {
  const file = firstScript('vite.config');
  const script = file ? parseScript(file, plan.read(file)) : undefined;
  const config = script && configOf(script);
  const [root = '.'] = pathsIn(config && propertyOf(config, 'root')?.value);
  return script && entryOfPage(plan, existingFiles(['index.html'], root)[0], root);
}
