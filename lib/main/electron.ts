import type * as Electron from 'electron';
import { node, requireNode, type NodeRuntime } from '../node/runtime.js';
import { showConfirmDialog } from './confirm-dialog.js';
import { nodeDisk } from './disk.js';
import { fork } from './fork.js';
import type { Host } from './host.js';
import { lastingIpc } from './ipc-main.js';
import { watchLoadedFiles } from './loaded-files.js';

function requireBuiltIn(name: string): unknown {
  const { module, process } = requireNode();
  return module.createRequire(process.execPath)(name);
}

/**
 * Electron's own module, in its main process only. Anywhere else `electron` is the npm package,
 * whose import starts a download. No static import also means that no bundler can inline it.
 */
export function loadElectron(): typeof Electron | undefined {
  if (!node?.process.versions.electron || node.process.type !== 'browser') return undefined;
  return requireBuiltIn('electron') as typeof Electron;
}

export function electronHost(electron: typeof Electron): Host {
  const { app, ipcMain } = electron;
  let isQuitting = false;
  app.once('quit', () => (isQuitting = true));
  return {
    isInMemory: false,
    isPackaged: app.isPackaged,
    // Electron's `fs` takes an archive for a folder, and leaves links unresolved behind one of its entries.
    disk: nodeDisk({ ...requireNode(), fs: requireBuiltIn('original-fs') as NodeRuntime['fs'] }),
    ipc: lastingIpc(ipcMain),
    getAppPath: () => app.getAppPath(),
    loadedFileOf: watchLoadedFiles(electron),
    showDialog: (dialog) => showConfirmDialog(electron, dialog),
    // Outside a microtask, Electron 33 would run the app's pending ones before it has read a reply.
    onPortMessage: (work) => void Promise.resolve().then(work),
    whenReady: () => app.whenReady(),
    isQuitting: () => isQuitting,
    fork: (entry, options) => fork(electron, entry, options),
  };
}
