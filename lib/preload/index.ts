import { contextBridge, ipcRenderer } from 'electron';
import { CONNECTOR, createConnector, world } from '../renderer/connector.js';
import { Interfaces } from '../renderer/interfaces.js';
import { isOffered, LINK_KEY, type ClientPort } from '../wire/link.js';
import { PRELOAD_SIDE } from '../wire/messages.js';
import { exposedLink, moduleObjects } from './expose.js';
import { Session } from './session.js';

const warn = (message: string): void => console.warn(`[eipc] ${message}`);

function expose(name: string, api: object): void {
  if (process.contextIsolated) return contextBridge.exposeInMainWorld(name, api);
  if (name in world) throw new Error(`${name} is taken`);
  world[name] = api;
}

function start(): void {
  if (!process.contextIsolated)
    warn('contextIsolation is off, so the page can also reach interfaces without [ContextBridge].');
  // Taken now: without context isolation, the page's scripts can replace it.
  const Channel = MessageChannel;
  const session = new Session<MessagePort>(
    ipcRenderer,
    () => new Channel() as MessageChannel & { port1: ClientPort },
  );
  const link = session.linkFor(PRELOAD_SIDE);
  const pageLink = exposedLink(session);
  const { problem, modules: bridged } = pageLink;
  const interfaces = new Interfaces(link, [...bridged, ...link.modules]);
  if (problem) warn(`Nothing is exposed: ${problem}.`);
  if (isOffered(pageLink)) expose(LINK_KEY, pageLink);
  const shown = interfaces.all.filter(({ module }) => bridged.includes(module));
  for (const [name, api] of moduleObjects(shown)) {
    try {
      expose(name, api);
    } catch {
      warn(
        `window.${name} already exists, so module "${name}" is only reachable through connect(). Rename the module.`,
      );
    }
  }
  world[CONNECTOR] = createConnector(interfaces);
}

// A worker's messages do not reach ipcMain, so its hello would never be answered.
if (process.type === 'service-worker' || process.type === 'worker') {
  warn('eipc/preload does nothing in a worker. Register it for frames only.');
} else if (!ipcRenderer) {
  throw new Error("eipc/preload belongs in a preload script. Main imports 'eipc/main'.");
} else if (!world[CONNECTOR]) {
  // A second hello would end the first one's page, so a second copy of this script does nothing.
  start();
}
