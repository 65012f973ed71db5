import type { Plan } from '../plan.js';
import { hasBundler, type PackageJson } from '../project.js';
import { boilerplateLayout } from './boilerplate.js';
import { electronViteLayout } from './electron-vite.js';
import { forgeLayout } from './forge.js';
import type { Layout } from './layout.js';
import { nextronLayout } from './nextron.js';
import { plainLayout } from './plain.js';
import { vitePluginLayout } from './vite-plugin-electron.js';

/** A bundler among the packages may build only the pages, so nothing is asked of it. */
const unknownLayout = (manifest: PackageJson): Layout => ({
  name: 'a layout that eipc does not know',
  bundler: undefined,
  hasOtherBundler: hasBundler(manifest),
  config: undefined,
  main: undefined,
  preloads: [],
  page: undefined,
});

export const findLayout = (plan: Plan, manifest: PackageJson): Layout =>
  electronViteLayout(plan) ??
  forgeLayout(plan) ??
  vitePluginLayout(plan) ??
  nextronLayout(plan, manifest) ??
  boilerplateLayout() ??
  plainLayout(plan, manifest) ??
  unknownLayout(manifest);
