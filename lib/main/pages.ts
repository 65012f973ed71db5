import { Budget } from './budget.js';
import { isContents, readFrame } from './frames.js';
import type { Contents, Frame, IpcEvent } from './host.js';
import { Page } from './page.js';
import { Sender } from './sender.js';

/** Electron has no event for an iframe that is removed or crashes. */
const IFRAME_SWEEP_MS = 500;

/** The live pages of the app. */
export class Pages {
  readonly sender = new Sender();
  private readonly byToken = new Map<unknown, Page>();
  private readonly watched = new WeakSet<Contents>();
  private sweeper: NodeJS.Timeout | undefined;

  all(): Iterable<Page> {
    return this.byToken.values();
  }

  /** Starts a page for a preload's hello, unless its sender has already been replaced. */
  open({
    sender: contents,
    senderFrame: frame,
    processId,
    frameId: routingId,
  }: IpcEvent): Page | undefined {
    const identity = frame && { contents, frame, processId, routingId };
    const state = identity && readFrame(identity);
    if (!state) return undefined;
    this.closeWhere((page) => page.contents === contents && !readFrame(page.identity));
    // A navigation would have closed it, so this is the same document asking again.
    const previous = this.in(frame);
    if (previous) this.closeWhere((page) => page === previous);
    const page = new Page(
      { ...identity, isMainFrame: state.isMainFrame },
      previous?.budget ?? new Budget(),
      this.sender,
    );
    this.byToken.set(page.token, page);
    this.watch(contents);
    if (!state.isMainFrame) this.sweeper ??= setInterval(this.sweep, IFRAME_SWEEP_MS).unref();
    return page;
  }

  /** The page that sent a message. A token counts only from the frame that it was given to. */
  senderOf(event: IpcEvent, token: unknown): Page | undefined {
    const page = this.byToken.get(token);
    if (page?.identity.processId !== event.processId || page.identity.routingId !== event.frameId)
      return undefined;
    return page;
  }

  in(target: Contents | Frame): Page | undefined {
    return [...this.all()].find((page) =>
      isContents(target)
        ? page.contents === target && page.facts?.isMainFrame
        : page.frame === target,
    );
  }

  private watch(contents: Contents): void {
    if (this.watched.has(contents)) return;
    this.watched.add(contents);
    const closeAll = (): void => this.closeWhere((page) => page.contents === contents);
    contents.on('destroyed', closeAll);
    contents.on('render-process-gone', closeAll);
    // Fires on commit, before the new page's hello, and not for in-page or cancelled navigations.
    contents.on('did-frame-navigate', (...args: unknown[]) => {
      const [isMainFrame, processId, routingId] = args.slice(4);
      if (isMainFrame) return closeAll();
      this.closeWhere(
        ({ identity }) => identity.processId === processId && identity.routingId === routingId,
      );
      this.sweep();
    });
    // An error page replaces a page with no did-frame-navigate.
    contents.on('did-fail-load', this.sweep);
    // A blocking dialog runs these inside the caller's synchronous code.
    contents.on('did-navigate-in-page', () => this.byToken.forEach((page) => page.expireFacts()));
  }

  private readonly sweep = (): void => {
    this.closeWhere((page) => !readFrame(page.identity));
    if ([...this.all()].every((page) => page.facts?.isMainFrame)) {
      clearInterval(this.sweeper);
      this.sweeper = undefined;
    }
  };

  private closeWhere(isOver: (page: Page) => boolean): void {
    for (const page of [...this.all()].filter(isOver)) {
      this.byToken.delete(page.token);
      page.close();
    }
  }
}
