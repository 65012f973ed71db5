import path from 'node:path/posix';
import { moduleScriptsIn } from '../code/html.js';
import { isScript } from '../code/script.js';
import type { Plan } from '../plan.js';
import { existingFiles } from '../project.js';

/** Where a kind of project keeps its parts. A part that was not found is left to the user. */
export interface Layout {
  name: string;
  /** Without one, main reads the schema from its file, and the page has `window[module]`. */
  bundler: 'electron-vite' | 'vite' | 'webpack' | 'other' | undefined;
  /** The bundler's config for main. */
  config: string | undefined;
  main: string | undefined;
  preloads: string[];
  /** The page's entry script, or its HTML file if there is no bundler. */
  page: string | undefined;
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
