import { parseScript, stringOf, valuesOf } from '../code/script.js';
import type { Plan } from '../plan.js';
import { firstScript, packagesOf, type PackageJson } from '../project.js';
import type { Layout } from './layout.js';

export function nextronLayout(plan: Plan, manifest: PackageJson): Layout | undefined {
  if (!packagesOf(manifest).nextron) return undefined;
  const config = firstScript('nextron.config');
  const script = config ? parseScript(config, plan.read(config)) : undefined;
  const setting = (key: string): string | undefined =>
    script && stringOf(valuesOf(script.tree, key)[0]);
  const main = setting('mainSrcDir') ?? 'main';
  const renderer = setting('rendererSrcDir') ?? 'renderer';
  const preload = firstScript(`${main}/preload`);
  const pages = ['pages', 'src/pages'].flatMap((folder) =>
    ['_app', 'home', 'index'].map((name) => `${renderer}/${folder}/${name}`),
  );
  return {
    name: 'nextron',
    bundler: 'nextron',
    config,
    // Before version 10 the entry was named background.
    main: firstScript(`${main}/main`, `${main}/background`),
    preloads: preload ? [preload] : [],
    page: firstScript(...pages),
    outsideRoutes: renderer,
    origin: 'app://.',
    output: 'app',
  };
}
