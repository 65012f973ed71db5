import { contextBridge, ipcRenderer } from 'electron';
import { CONNECTOR, world } from '../renderer/connector.js';
import { startPreload } from './start.js';

function expose(name: string, api: object): void {
  if (process.contextIsolated) return contextBridge.exposeInMainWorld(name, api);
  if (name in world) throw new Error(`${name} is taken`);
  world[name] = api;
}

// A second hello would end the first one's page, so a second copy of this script does nothing.
if (!world[CONNECTOR]) {
  if (!ipcRenderer)
    throw new Error("eipc/preload belongs in a preload script. Main imports 'eipc/main'.");
  if (!process.contextIsolated) {
    console.warn(
      '[eipc] contextIsolation is off, so the page can also reach interfaces without [ContextBridge].',
    );
  }
  world[CONNECTOR] = startPreload(ipcRenderer, expose);
}
