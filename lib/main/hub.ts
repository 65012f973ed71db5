import { PROTOCOL } from '../wire/messages.js';
import { listen } from './channels.js';
import type { Host } from './host.js';
import { Pages } from './pages.js';
import type { Route, Service } from './services.js';

/** All of eipc's state in main. */
export interface Hub {
  host: Host;
  pages: Pages;
  modules: Map<string, { api: object; services: Service[] }>;
  routes: Map<unknown, Route>;
  /** Numbers are never reused, so a page with an old manifest cannot reach a new member. */
  routeCount: number;
}

// An app can load the ESM build, the CommonJS build and eipc/testing, and all must share one hub.
const HUB = Symbol.for(`eipc.hub.${PROTOCOL}`);
const holder = globalThis as { [HUB]?: Hub };

export const currentHub = (): Hub | undefined => holder[HUB];

export function startHub(host: Host): Hub {
  const hub: Hub = {
    host,
    pages: new Pages(),
    modules: new Map(),
    routes: new Map(),
    routeCount: 0,
  };
  listen(hub);
  return (holder[HUB] = hub);
}
