import { Scopes } from '../access/scopes/scopes.js';
import { mayHaveAbortListener, whyTooOld } from '../node/runtime.js';
import type { Module } from '../schema/model.js';
import {
  addModule,
  removeModule,
  Server,
  type RegisteredModule,
  type Settings,
} from '../server/index.js';
import { PROTOCOL } from '../wire/messages.js';
import { AppFolder } from './app-folder.js';
import { Ipc } from './ipc.js';
import { checkTarget, isClosed } from './frames.js';
import type { Host } from './host.js';
import { Pages } from './pages.js';
import { Processes } from './processes/processes.js';

/**
 * All of eipc's state in main. An app can load the ESM build, the CommonJS build and eipc/testing.
 * They share one hub, and through its methods the server code of whichever came first.
 */
export class Hub {
  readonly server: Server = new Server({
    place: 'main',
    hasAbortListener: mayHaveAbortListener,
    checkTarget,
    isClosed,
    onPortMessage: (work) => this.host.onPortMessage(work),
    runIn: (...args) => this.processes.runIn(...args),
    showDialog: (dialog) => this.host.showDialog?.(dialog),
    factsAt: (target) => this.pages.factsAt(target),
  });
  readonly pages: Pages;
  readonly scopes: Scopes;
  private readonly processes: Processes;
  private readonly removed = new WeakSet<object>();

  constructor(readonly host: Host) {
    this.scopes = new Scopes(host);
    this.pages = new Pages(this.server, new AppFolder(host), this.scopes);
    this.processes = new Processes(this.server, host);
    new Ipc(host, this.server, this.pages, this.processes);
  }

  add(module: Module, settings: Settings): object {
    return addModule(this.server, module, settings).api;
  }

  remove(module: RegisteredModule): void {
    removeModule(this.server, module);
    this.removed.add(module.api);
  }

  hasRemoved(api: object): boolean {
    return this.removed.has(api);
  }
}

const HUB = Symbol.for(`eipc.hub.${PROTOCOL}`);
const holder = globalThis as { [HUB]?: Hub };

export const currentHub = (): Hub | undefined => holder[HUB];

// Not one expression: webpack's minifier inlines that, and loses the call in its argument.
export function startHub(host: Host): Hub {
  const hub = new Hub(host);
  holder[HUB] = hub;
  return hub;
}

export function requireHub(caller: string): Hub {
  const hub = currentHub();
  if (hub) return hub;
  throw new Error(
    whyTooOld() ??
      `${caller} runs in Electron's main process, and this is not it. Start the app with electron ` +
        "(without ELECTRON_RUN_AS_NODE), or in a test or a story, `import 'eipc/testing'` first.",
  );
}
