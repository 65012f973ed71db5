import type { WebContents, WebFrameMain } from 'electron';
import { originOf } from '../access/facts.js';
import { Session } from '../preload/session.js';
import type { Client } from '../client/client.js';
import type { connect } from '../renderer/connect.js';
import { createConnector } from '../client/connector.js';
import type { Connector } from '../client/world.js';
import { Interfaces } from '../client/interfaces.js';
import { PAGE_SIDE, PRELOAD_SIDE, type Side } from '../wire/messages.js';
import { parseUrl } from '../wire/urls.js';
import { MemoryContents, MemoryFrame, type MemoryHost } from './memory-host.js';
import type { MemoryPort } from './memory-ports.js';

export interface PageOptions {
  url: string;
  /** Makes this page an iframe of another. */
  parent?: TestPage;
  /** The frame's real origin, where it is not the URL's: `'null'` for a sandboxed page. */
  origin?: string;
}

/** A page in memory, behind the real preload and the real gate. */
export interface TestPage {
  /** Stands for the page's window in `X.for(...)` and `call.sender`. */
  readonly webContents: WebContents;
  /** Stands for the page's frame in `X.for(...)` and `call.frame`. */
  readonly frame: WebFrameMain;
  /** `connect`, as this page's scripts have it. */
  connect: typeof connect;
  /** `connect`, as this page's preload has it: interfaces without [ContextBridge] too. */
  connectFromPreload: typeof connect;
  /** A `File` as if the user had dropped or picked the one at this path. `file` gives its type and size. */
  pickFile(path: string, file?: File): File;
  /** Replaces the page with a new one in the same frame. */
  navigate(url: string): void;
  close(): void;
}

export class MemoryPage implements TestPage {
  readonly webContents: WebContents;
  readonly frame: WebFrameMain;
  connector!: Connector;
  private preloadConnector!: Connector;
  private clients: Client[] = [];
  private readonly ports: MemoryPort[] = [];
  private readonly pickedPaths = new WeakMap<File, string>();
  private readonly contents: MemoryContents;
  private readonly ownFrame: MemoryFrame;

  constructor(
    private readonly host: MemoryHost,
    { url, origin, parent: given }: PageOptions,
    private readonly onClose: () => void,
  ) {
    const parent = given as MemoryPage | undefined;
    this.contents = parent?.contents ?? new MemoryContents();
    this.ownFrame = parent ? new MemoryFrame(parent.ownFrame) : this.contents.mainFrame;
    parent?.ownFrame.frames.push(this.ownFrame);
    this.webContents = this.contents as unknown as WebContents;
    this.frame = this.ownFrame as unknown as WebFrameMain;
    this.load(url, origin);
  }

  readonly connect = ((module: string, options?: object) =>
    this.connector(module, options)) as typeof connect;

  readonly connectFromPreload = ((module: string, options?: object) =>
    this.preloadConnector(module, options)) as typeof connect;

  pickFile(path: string, file = new File([], this.host.disk.path.basename(path))): File {
    this.pickedPaths.set(file, path);
    return file;
  }

  navigate(url: string): void {
    this.load(url);
  }

  close(): void {
    const { ownFrame: frame } = this;
    this.unload();
    if (frame.parent && !frame.detached) {
      frame.parent.frames.splice(frame.parent.frames.indexOf(frame), 1);
      frame.detached = true;
      this.commit();
    } else if (!frame.parent) {
      this.contents.destroy();
    }
    this.onClose();
  }

  private load(address: string, origin?: string): void {
    const url = parseUrl(address);
    if (!url)
      throw new TypeError(
        `A page needs a whole URL, such as "app://main/", not ${JSON.stringify(address)}.`,
      );
    this.unload();
    // Chromium gives a standard scheme's empty path a slash.
    if (url.host && !url.pathname) url.pathname = '/';
    const isOpaque = url.protocol === 'data:' || url.protocol === 'about:';
    Object.assign(this.ownFrame, {
      url: url.href,
      loadedFile: url.protocol === 'file:' ? url.href : undefined,
      origin: origin ?? (isOpaque ? 'null' : originOf(url)),
    });
    for (const child of this.ownFrame.frames.splice(0)) child.detached = true;
    this.commit();
    this.startPreload();
  }

  private startPreload(): void {
    const openChannel: MemoryHost['openChannel'] = () => {
      const channel = this.host.openChannel();
      this.ports.push(channel.port2.other);
      return channel;
    };
    const ipc = this.host.ipcFor(this.contents, this.ownFrame);
    const session = new Session(ipc, openChannel, (file) => this.pickedPaths.get(file) ?? '');
    const preloadLink = session.linkFor(PRELOAD_SIDE);
    const pageLink = session.linkFor(PAGE_SIDE);
    const preload = new Interfaces(preloadLink, [...pageLink.modules, ...preloadLink.modules]);
    const page = new Interfaces(pageLink);
    preload.asksEveryTime = page.asksEveryTime = true;
    this.clients = [preload.client, page.client];
    Object.assign(this.ownFrame, { send: (_: string, side: Side) => session.modulesChanged(side) });
    this.preloadConnector = createConnector(() => preload);
    const { main } = page.client.router;
    const linkedInterfaces = (): Interfaces | undefined => {
      if (!session.isOffered && page.all.length === 0) page.askForMore();
      if (page.all.length > 0 && !main.failure) main.open();
      return session.isOffered || page.all.length > 0 ? page : undefined;
    };
    if (page.all.length > 0) main.open();
    this.connector = createConnector(linkedInterfaces);
  }

  /** What the page has sent still arrives, and it hears no more. The test's new calls on it fail. */
  private unload(): void {
    for (const { router } of this.clients) router.close();
    for (const port of this.ports.splice(0)) port.close();
  }

  private commit(): void {
    const { url, parent, processId, routingId } = this.ownFrame;
    this.contents.emit('did-frame-navigate', {}, url, 200, 'OK', !parent, processId, routingId);
  }
}
