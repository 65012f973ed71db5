import { ipcMain } from 'electron';
import { add, burstWith, transfers } from './methods.js';
import type { Server, Windows } from './server.js';

export function serveByHand(windows: Windows): Server {
  const first = windows[0].webContents;
  const methods = { ...transfers, add, burst: burstWith((index) => first.send('tick', index)) };
  for (const [name, method] of Object.entries(methods))
    ipcMain.handle(name, (_event, ...args) => (method as (...args: unknown[]) => unknown)(...args));
  return { update: (rows) => windows.forEach((win) => win.webContents.send('table', rows)) };
}
