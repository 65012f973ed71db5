import type { Node, ObjectExpression } from '@babel/types';
import { objectAt } from '../code/config.js';
import { callsOf, parseScript, pathsIn, propertyOf, type Script } from '../code/script.js';
import type { Plan } from '../plan.js';
import { existingFiles, firstScript } from '../project.js';
import { entryOfVitePage, type Layout } from './layout.js';

const PLUGIN = /^vite-plugin-electron(\/simple|\/multi-env)?$/;

interface Build {
  options: ObjectExpression;
  entries: string[];
}

function argumentOfPlugin({ tree }: Script): Node | undefined {
  return tree.program.body
    .flatMap((each) =>
      each.type === 'ImportDeclaration' && PLUGIN.test(each.source.value) ? each.specifiers : [],
    )
    .flatMap(({ local }) => callsOf(tree, local.name))[0]?.[0];
}

function buildsIn(script: Script, value: Node | undefined): Build[] {
  const items = value?.type === 'ArrayExpression' ? value.elements : [value];
  return items.flatMap((item) => {
    const options = objectAt(script, item ?? undefined);
    if (!options) return [];
    const named = ['entry', 'input'].flatMap((key) => pathsIn(propertyOf(options, key)?.value));
    return { options, entries: existingFiles(named) };
  });
}

/** The simple form names `main` and `preload`. The flat one is a list, in which only a file's name tells. */
function buildsOf(script: Script): { main: Build | undefined; preloads: Build[] } {
  const argument = argumentOfPlugin(script);
  const simple = objectAt(script, argument);
  if (simple && propertyOf(simple, 'main')) {
    const at = (key: string): Build[] => buildsIn(script, propertyOf(simple, key)?.value);
    return { main: at('main')[0], preloads: at('preload') };
  }
  const builds = buildsIn(script, argument);
  const preloads = builds.filter(({ entries }) => /preload/i.test(entries.join()));
  return { main: builds.find((each) => !preloads.includes(each)), preloads };
}

export function vitePluginLayout(plan: Plan): Layout | undefined {
  const config = firstScript('vite.config');
  const script = config ? parseScript(config, plan.read(config)) : undefined;
  if (!script || !argumentOfPlugin(script)) return undefined;
  const { main, preloads } = buildsOf(script);
  const parts = {
    name: 'vite-plugin-electron',
    config,
    main: main?.entries[0],
    preloads: preloads.flatMap(({ entries }) => entries),
    page: entryOfVitePage(plan),
  };
  // That form runs no Vite plugin for main, and leaves packages out of the preload.
  if (script.text.includes('vite-plugin-electron/multi-env'))
    return { ...parts, bundler: undefined, hasOtherBundler: true };
  return { ...parts, bundler: 'vite', mainOptionsIn: (each) => buildsOf(each).main?.options };
}
