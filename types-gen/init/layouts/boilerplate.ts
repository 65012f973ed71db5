import { firstScript } from '../project.js';
import type { Layout } from './layout.js';

/** Its configs build their paths from constants, so the entries are taken by their usual names. */
export function boilerplateLayout(): Layout | undefined {
  const config = firstScript('.erb/configs/webpack.config.base');
  if (!config) return undefined;
  const preload = firstScript('src/main/preload');
  return {
    name: 'electron-react-boilerplate',
    bundler: 'webpack',
    config,
    main: firstScript('src/main/main'),
    preloads: preload ? [preload] : [],
    page: firstScript('src/renderer/index'),
  };
}
