// Importing this entry puts `eipc/main`, `connect` and the hooks on an in-memory link.
import { currentHub, startHub } from '../main/hub.js';
import { CONNECTOR, world } from '../client/world.js';
import { lateBindingConnector } from './late-binding.js';
import { MemoryHost } from './memory-host.js';
import { currentFolder, importAfresh } from './surroundings.js';
import { MemoryPage, type PageOptions, type TestPage } from './test-page.js';

export type { CallOptional } from './call-optional.js';
export { implementOnly } from './implement-only.js';
export type { PageOptions, TestPage };

export interface AppOptions {
  /** Default: false. */
  isPackaged?: boolean;
  /** Where relative schema paths start. Default: the current folder. */
  appPath?: string;
  /** Runs the entry that `runIn` names, for one that Node cannot import as it is. */
  loadEntry?: (entry: string) => Promise<unknown>;
}

// A setup file and a test may each load their own copy of this entry.
const hub = currentHub() ?? startHub(new MemoryHost());
const host = hub.host as MemoryHost;
if (!host.pages)
  throw new Error(
    "eipc/testing is for tests and stories. It cannot run in Electron's main process.",
  );
const pages = host.pages as MemoryPage[];

// Fakes that found their way into the app must not take its calls, and with them its users' data.
const hasRealPreload = Object.keys(world).some((key) => /^__eipc\d*$/.test(key));

if (!hasRealPreload)
  world[CONNECTOR] = lateBindingConnector(
    () => pages.at(-1)?.connector,
    (module) => hub.server.modules.get(module)?.enums,
  );

/** Sets what later calls of `registerSchema` take the app to be. */
export function configureApp({
  isPackaged = false,
  appPath = currentFolder(),
  loadEntry = importAfresh,
}: AppOptions = {}): void {
  Object.assign(host, { isPackaged, appPath, loadEntry });
}

/** Opens a page. `connect` and the hooks act as the newest page that is still open. */
export function openPage(options: PageOptions): TestPage {
  if (hasRealPreload) {
    throw new Error(
      "This page has eipc's preload, so connect reaches the real main process, and no test page can open. " +
        'Load fakes only where there is no preload, by a flag such as import.meta.env.MODE.',
    );
  }
  const page = new MemoryPage(
    host,
    options,
    () => pages.includes(page) && pages.splice(pages.indexOf(page), 1),
  );
  pages.push(page);
  return page;
}

export function closeAllPages(): void {
  for (const page of pages.toReversed()) page.close();
}
