import type { Node } from '@babel/types';
import { specifiersIn } from '../code/imports.js';
import {
  nodesIn,
  parseScript,
  pathsIn,
  propertyOf,
  stringOf,
  valuesOf,
  type Script,
} from '../code/script.js';
import type { Plan } from '../plan.js';
import { existingFiles, firstScript, scriptsNamed } from '../project.js';
import { entryOfPage, type Layout } from './layout.js';

const filesIn = (values: (Node | undefined)[]): string[] => existingFiles(values.flatMap(pathsIn));

function viteLayout(plan: Plan, { tree }: Script): Layout {
  const builds = nodesIn(tree).flatMap((node) => {
    if (node.type !== 'ObjectExpression' || !propertyOf(node, 'entry')) return [];
    const [entry, config, target] = ['entry', 'config', 'target'].map(
      (key) => propertyOf(node, key)?.value,
    );
    const entries = filesIn([entry]);
    // Templates before Forge 7.5 have no `target`.
    const isPreload = target ? stringOf(target) === 'preload' : /preload/i.test(entries.join());
    return { entries, config: filesIn([config])[0], isPreload };
  });
  const main = builds.find(({ isPreload }) => !isPreload);
  return {
    name: 'Electron Forge with Vite',
    bundler: 'vite',
    config: main?.config,
    main: main?.entries[0],
    preloads: builds.flatMap(({ entries, isPreload }) => (isPreload ? entries : [])),
    page: entryOfPage(plan, existingFiles(['index.html'])[0], '.'),
  };
}

function webpackLayout(plan: Plan, script: Script): Layout {
  const { tree } = script;
  const imported = specifiersIn(script).filter((each) => /^\..*main/i.test(each));
  const [config] = [
    ...filesIn(valuesOf(tree, 'mainConfig')),
    ...existingFiles([...imported, ...scriptsNamed(...imported, 'webpack.main.config')]),
  ];
  const forMain = config ? parseScript(config, plan.read(config)) : undefined;
  const preloads = filesIn(valuesOf(tree, 'preload').flatMap((each) => valuesOf(each, 'js')));
  return {
    name: 'Electron Forge with webpack',
    bundler: 'webpack',
    config,
    main: filesIn(forMain ? valuesOf(forMain.tree, 'entry') : [])[0],
    preloads,
    page: filesIn(valuesOf(tree, 'js')).find((file) => !preloads.includes(file)),
  };
}

/** Forge with neither plugin is a plain app. */
export function forgeLayout(plan: Plan): Layout | undefined {
  const config = firstScript('forge.config');
  const script = config
    ? parseScript(config, plan.read(config))
    : parseScript('package.js', `(${plan.read('package.json')})`);
  if (!script) return undefined;
  const uses = (plugin: string): boolean =>
    nodesIn(script.tree).some((node) => stringOf(node) === `@electron-forge/plugin-${plugin}`);
  if (uses('vite')) return viteLayout(plan, script);
  return uses('webpack') ? webpackLayout(plan, script) : undefined;
}
