import { mayHaveAbortListener } from '../node/runtime.js';
import type { Module } from '../schema/model.js';
import { addModule, removeModule } from '../server/modules.js';
import type { Settings } from '../server/options.js';
import { Server, type RegisteredModule } from '../server/server.js';
import { PROTOCOL } from '../wire/messages.js';
import { Channels } from './channels.js';
import { checkTarget, factsAt, isClosed } from './frames.js';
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
    isClosed: (target) => isClosed(target as object),
    runIn: (...args) => this.processes.runIn(...args),
    factsAt: (target) => factsAt(target, this.pages.rolesOf(target)),
  });
  readonly pages = new Pages(this.server);
  private readonly processes: Processes;
  private readonly channels: Channels;
  private readonly removed = new WeakSet<object>();

  constructor(readonly host: Host) {
    this.processes = new Processes(this.server, host);
    this.channels = new Channels(host, this.server, this.pages, this.processes);
  }

  add(module: Module, settings: Settings): object {
    const { api, services } = addModule(this.server, module, settings);
    for (const { routes } of services) routes.forEach((route) => this.channels.openRoute(route));
    return api;
  }

  remove(module: RegisteredModule): void {
    for (const { routes } of module.services)
      routes.forEach((route) => this.channels.closeRoute(route));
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
    `${caller} runs in Electron's main process, and this is not it. Start the app with electron ` +
      "(without ELECTRON_RUN_AS_NODE), or in a test or a story, `import 'eipc/testing'` first.",
  );
}
