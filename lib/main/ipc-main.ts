import type { IpcMain } from 'electron';
import { afterCleanUp, keepListening } from '../wire/keep-listening.js';
import type { Host, IpcListener } from './host.js';

/** No event tells of a handler's removal, so only the method itself can. */
function keepHandling(ipcMain: IpcMain, channel: string, handler: IpcListener): void {
  // Taken now, since a wrapper that the app adds later is meant for its own handlers.
  const handle = ipcMain.handle.bind(ipcMain, channel, handler as () => unknown);
  const removeHandler = ipcMain.removeHandler.bind(ipcMain);
  ipcMain.removeHandler = (removed) => {
    removeHandler(removed);
    if (removed !== channel) return;
    afterCleanUp(() => {
      removeHandler(channel);
      handle();
    });
  };
  handle();
}

/** eipc's channels on `ipcMain`, which outlast an app's clean-up. */
export const lastingIpc = (ipcMain: IpcMain): Host['ipc'] => ({
  listen: (byChannel) => keepListening(ipcMain, byChannel),
  handle: (channel, handler) => keepHandling(ipcMain, channel, handler),
});
