import Module from 'node:module';
import type * as Electron from 'electron';
import type { Host } from './host.js';

/**
 * Electron's own module, in its main process only. Anywhere else `electron` is the npm package,
 * whose import starts a download. No static import also means that no bundler can inline it.
 */
export function loadElectron(): typeof Electron | undefined {
  if (!process.versions.electron || process.type !== 'browser') return undefined;
  // webpack rewrites a plain call of createRequire.
  const requireBuiltIn: NodeJS.Require = Module.createRequire.call(Module, process.execPath);
  return requireBuiltIn('electron') as typeof Electron;
}

export function electronHost({ app, ipcMain }: typeof Electron): Host {
  return {
    isPackaged: app.isPackaged,
    getAppPath: () => app.getAppPath(),
    // Outside a microtask, Electron 33 would run the app's pending ones before it has read a reply.
    onPortMessage: (work) => void Promise.resolve().then(work),
    ipc: ipcMain,
  };
}
