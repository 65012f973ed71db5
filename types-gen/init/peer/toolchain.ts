import type { Plan } from '../plan.js';
import { packagesOf, readPackageJson } from '../project.js';

/** What the project's tools can read in a shim. */
export interface Toolchain {
  /** Vite builds main, so the schema can be imported with `?raw`. */
  inlinesSchema: boolean;
  usesWebpack: boolean;
  /** `export type *` came with TypeScript 5. */
  exportsAllTypes: boolean;
  /** What a relative import of a `.ts` file ends in. */
  extension: '.js' | '';
}

/** Vite alone may build only the pages. */
const VITE_FOR_MAIN = ['electron-vite', '@electron-forge/plugin-vite', 'vite-plugin-electron'];
const WEBPACK = ['webpack', '@electron-forge/plugin-webpack'];

export function readToolchain(plan: Plan, files: string[]): Toolchain {
  const manifest = readPackageJson(plan);
  const has = (name: string): boolean => packagesOf(manifest)[name] !== undefined;
  const installed = plan.read('node_modules/typescript/package.json');
  const typescript = installed
    ? (JSON.parse(installed) as { version: string }).version
    : packagesOf(manifest).typescript;
  const usesWebpack = WEBPACK.some(has);
  return {
    inlinesSchema:
      VITE_FOR_MAIN.some(has) || files.some((file) => /(^|\/)vite\.main\.config\./.test(file)),
    usesWebpack,
    exportsAllTypes: Number(typescript?.match(/\d+/)?.[0]) >= 5,
    // Node's ES modules need the extension. webpack follows it only when configured to.
    extension: usesWebpack && manifest.type !== 'module' ? '' : '.js',
  };
}
