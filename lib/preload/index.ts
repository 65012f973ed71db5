import { contextBridge, ipcRenderer, webUtils } from 'electron';
import { createConnector } from '../client/connector.js';
import { Interfaces } from '../client/interfaces.js';
import { CONNECTOR, world } from '../client/world.js';
import { keepListening } from '../wire/keep-listening.js';
import { LINK_KEY, type ClientPort } from '../wire/link.js';
import { MODULES_CHANNEL, PAGE_SIDE, PRELOAD_SIDE, type Side } from '../wire/messages.js';
import { exposedLink } from './expose.js';
import { followLifecycle } from './lifecycle.js';
import { Session } from './session.js';
import { moduleObjects } from './window-modules.js';

const warn = (message: string): void => console.warn(`[eipc] ${message}`);

function expose(name: string, api: object): void {
  if (process.contextIsolated) return contextBridge.exposeInMainWorld(name, api);
  if (name in world) throw new Error(`${name} is taken`);
  world[name] = api;
}

function exposeModule(name: string, api: object): void {
  try {
    expose(name, api);
  } catch {
    warn(
      `window.${name} already exists, so module "${name}" is only reachable through connect(). Rename the module.`,
    );
  }
}

function start(): void {
  // DevTools runs a session's preloads too, without isolation.
  if (!process.contextIsolated && location.protocol !== 'devtools:')
    warn('contextIsolation is off, so the page can also reach interfaces without [ContextBridge].');
  // Taken now: without context isolation, the page's scripts can replace it.
  const Channel = MessageChannel;
  const session = new Session<MessagePort>(
    ipcRenderer,
    () => new Channel() as MessageChannel & { port1: ClientPort },
    (file) => webUtils.getPathForFile(file),
  );
  const link = session.linkFor(PRELOAD_SIDE);
  const pageLink = exposedLink(session);
  const interfaces = new Interfaces(link, [...pageLink.modules, ...link.modules]);
  // The bridge cannot replace or extend what it has exposed.
  const shown = new Set<string>();
  const showWhatIsNew = (): void => {
    const fresh = interfaces.all.filter(
      ({ module }) => module.isBridged && !shown.has(module.name),
    );
    if (!shown.has(LINK_KEY) && (session.isOffered || fresh.length > 0)) {
      shown.add(LINK_KEY);
      expose(LINK_KEY, pageLink);
    }
    for (const [name, api] of moduleObjects(fresh)) {
      shown.add(name);
      exposeModule(name, api);
    }
  };
  const catchUp = (): void => {
    interfaces.askForMore();
    showWhatIsNew();
  };
  if (link.problem) warn(`Nothing is exposed: ${link.problem}.`);
  showWhatIsNew();
  followLifecycle(process, {
    onLeaving: () => session.beginLeaving(),
    onFrozen: (isFrozen) => session.setFrozen(isFrozen),
    onNewDocument() {
      session.documentChanged();
      catchUp();
    },
    onAsked: catchUp,
  });
  keepListening(ipcRenderer, {
    [MODULES_CHANNEL](_event: unknown, side: Side) {
      session.modulesChanged(side);
      if (side === PAGE_SIDE) catchUp();
    },
  });
  world[CONNECTOR] = createConnector(() => interfaces);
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
