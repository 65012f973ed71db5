import { OUTPUT_SUFFIX } from './output-files.js';
import { textOf } from './paths.js';
import { filesUnder } from './project-files.js';

/** Whether a file of the project has its own type for `window[module]`. */
export function declaresOnWindow(root: string, module: string): boolean {
  const name = module.replaceAll('.', '\\.');
  const member = new RegExp(`[{;,\\n]\\s*(readonly\\s+)?["']?${name}["']?\\??\\s*:`);
  const variable = new RegExp(`\\bvar\\s+${name}\\s*:`);
  return filesUnder(root)
    .filter((file) => /\.([cm]?tsx?|vue|svelte)$/.test(file) && !file.endsWith(OUTPUT_SUFFIX))
    .map(textOf)
    .some(
      (text) =>
        variable.test(text) || member.test(/\binterface\s+Window\b[^]*/.exec(text)?.[0] ?? ''),
    );
}
