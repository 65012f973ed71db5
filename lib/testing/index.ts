// Importing this entry puts `eipc/main`, `connect` and the hooks on an in-memory link.
import { currentHub, startHub } from '../main/hub.js';
import { CONNECTOR, world } from '../renderer/connector.js';
import { lateBindingConnector } from './late-binding.js';
import { MemoryHost } from './memory-host.js';
import { importAfresh } from './memory-process.js';
import { MemoryPage, type PageOptions, type TestPage } from './test-page.js';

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
  throw new Error('eipc/testing is for tests under Node. It cannot run inside an Electron app.');
const pages = host.pages as MemoryPage[];

world[CONNECTOR] = lateBindingConnector(
  () => pages.at(-1)?.connector,
  (module) => hub.server.modules.get(module)?.enums,
);

/** Sets what later calls of `registerSchema` take the app to be. */
export function configureApp({
  isPackaged = false,
  appPath = process.cwd(),
  loadEntry = importAfresh,
}: AppOptions = {}): void {
  Object.assign(host, { isPackaged, appPath, loadEntry });
}

/** Opens a page. `connect` and the hooks act as the newest page that is still open. */
export function openPage(options: PageOptions): TestPage {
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
