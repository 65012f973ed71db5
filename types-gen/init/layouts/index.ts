import type { Plan } from '../plan.js';
import { packagesOf, type PackageJson } from '../project.js';
import { electronViteLayout } from './electron-vite.js';
import { forgeLayout } from './forge.js';
import type { Layout } from './layout.js';
import { plainLayout } from './plain.js';

function bundlerAmong(packages: Record<string, string>): Layout['bundler'] {
  if (packages.vite) return 'vite';
  return packages.webpack ? 'webpack' : 'other';
}

const unknownLayout = (manifest: PackageJson): Layout => ({
  name: 'a layout that eipc does not know',
  bundler: bundlerAmong(packagesOf(manifest)),
  config: undefined,
  main: undefined,
  preloads: [],
  page: undefined,
});

export const findLayout = (plan: Plan, manifest: PackageJson): Layout =>
  electronViteLayout(plan) ??
  forgeLayout(plan) ??
  plainLayout(plan, manifest) ??
  unknownLayout(manifest);
