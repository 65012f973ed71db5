import { existsSync } from 'node:fs';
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

export function electronHost(electron: typeof Electron): Host {
  const { app, ipcMain } = electron;
  let isQuitting = false;
  app.once('quit', () => (isQuitting = true));
  return {
    isPackaged: app.isPackaged,
    ipc: ipcMain,
    getAppPath: () => app.getAppPath(),
    // Outside a microtask, Electron 33 would run the app's pending ones before it has read a reply.
    onPortMessage: (work) => void Promise.resolve().then(work),
    whenReady: () => app.whenReady(),
    isQuitting: () => isQuitting,
    openChannel: () => new electron.MessageChannelMain() as ReturnType<Host['openChannel']>,
    fork(entry, options) {
      if (!existsSync(entry)) throw new Error(`there is no entry at ${entry}`);
      const child = electron.utilityProcess.fork(entry, [], options);
      // A fatal error in V8 comes as this event, which would throw in main. An exit follows.
      child.on('error', () => {});
      return {
        on: (event, listener) => child.on(event as 'message', listener),
        postMessage: (message, ports) =>
          child.postMessage(message, ports as unknown as Electron.MessagePortMain[]),
        // Electron cannot kill a process that is still being launched.
        kill: () => child.kill() || child.once('spawn', () => child.kill()),
      };
    },
  };
}
