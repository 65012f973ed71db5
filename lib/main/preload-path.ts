import type { App } from 'electron';
import { requireNode } from '../node/runtime.js';
import { warn } from '../server/index.js';

const FILE = 'eipc-preload.cjs';

/** The build sets this to the path of a file in dist/. A bundler may change it, or leave it empty. */
declare const OWN_LOCATION: string | undefined;

function ownFolder(): string[] {
  const { path } = requireNode();
  const location = typeof OWN_LOCATION === 'string' ? OWN_LOCATION : '';
  return path.isAbsolute(location) ? [path.dirname(location)] : [];
}

const installedIn = (folder: string): string =>
  requireNode().path.join(folder, 'node_modules/eipc/dist', FILE);

function withAncestors(folder: string): string[] {
  const parent = requireNode().path.dirname(folder);
  return parent === folder ? [folder] : [folder, ...withAncestors(parent)];
}

/** Beside this file, unless main is a bundle: then in the app's `node_modules`. */
export function findPreload(appPath: string, isPackaged: boolean): string {
  const { fs, path } = requireNode();
  const beside = ownFolder().map((folder) => path.join(folder, FILE));
  // A packaged app must not run a script from outside itself, and a bundler may have written the
  // build machine's path in as this file's location.
  const candidates = isPackaged
    ? beside.filter((file) => file.startsWith(appPath + path.sep))
    : [...beside, ...withAncestors(appPath).map(installedIn)];
  return candidates.find((file) => fs.existsSync(file)) ?? installedIn(appPath);
}

/** Only an app that uses `preloadPath` is told that the file is missing. */
export function explainMissingPreload(app: App, preloadPath: string): void {
  if (requireNode().fs.existsSync(preloadPath)) return;
  app.on('web-contents-created', (_event, contents) => {
    contents.on('preload-error', (_error, failed) => {
      if (failed !== preloadPath) return;
      // Without the backticks, electron-vite 5 takes the quoted line for code and breaks the bundle.
      warn(
        `preloadPath is ${preloadPath}, which does not exist: this app ships without node_modules/eipc. ` +
          "Bundle a preload of your own that has the line `import 'eipc/preload'`, and pass its path " +
          'as webPreferences.preload. See docs/bundling.md in the eipc package.',
      );
    });
  });
}
