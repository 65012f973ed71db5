import type { ObjectExpression } from '@babel/types';
import { configOf, objectAt } from '../code/config.js';
import { parseScript, pathsIn, propertyOf, valuesOf, type Script } from '../code/script.js';
import type { Plan } from '../plan.js';
import { existingFiles, firstScript, scriptsNamed } from '../project.js';
import { entryOfPage, type Layout } from './layout.js';

export function sectionOf(script: Script | undefined, name: string): ObjectExpression | undefined {
  const config = script && configOf(script);
  return config && objectAt(script, propertyOf(config, name)?.value);
}

export function electronViteLayout(plan: Plan): Layout | undefined {
  const config = firstScript('electron.vite.config');
  if (!config) return undefined;
  const script = parseScript(config, plan.read(config));
  const pathsAt = (name: string, ...keys: string[]): string[] => {
    const section = sectionOf(script, name);
    return section ? keys.flatMap((key) => valuesOf(section, key)).flatMap(pathsIn) : [];
  };
  const entriesOf = (name: string, usual: string[]): string[] => {
    const named = pathsAt(name, 'entry', 'input');
    return named.length > 0 ? existingFiles(named) : existingFiles(usual).slice(0, 1);
  };
  const scriptsOf = (name: string): string[] =>
    entriesOf(name, scriptsNamed(`src/${name}/index`, `src/${name}/${name}`));
  const mains = scriptsOf('main');
  const [root = 'src/renderer'] = pathsAt('renderer', 'root');
  return {
    name: 'electron-vite',
    bundler: 'electron-vite',
    config,
    // Workers and utility processes are entries too.
    main:
      mains.length === 1 ? mains[0] : mains.find((file) => /(^|\/)(index|main)\.\w+$/.test(file)),
    preloads: scriptsOf('preload'),
    page: entryOfPage(plan, entriesOf('renderer', [`${root}/index.html`])[0], root),
  };
}
