// Follows what each frame shows, and keeps the server's connections in step with it.
import { factsOf } from '../access/facts.js';
import { Allowance } from '../server/allowance.js';
import { LAST_CALLS_MS, type Connection } from '../server/connection.js';
import type { Server } from '../server/server.js';
import { readFrame, sendNews, traceNameOf, type FrameIdentity } from './frames.js';
import type { Contents, IpcEvent } from './host.js';

/** Electron has no event for an iframe that is removed or crashes. */
const IFRAME_SWEEP_MS = 500;

export interface Page extends FrameIdentity {
  /** Unguessable, so that an earlier page in this frame cannot pass for this one. */
  token: string;
  connection: Connection;
}

/** For the events whose last two arguments name a frame. */
const isAt = ({ processId, routingId }: Page, eventArguments: unknown[]): boolean =>
  processId === eventArguments.at(-2) && routingId === eventArguments.at(-1);

/** An error page can take a page's place in the same host, but has another origin. */
const isReplaced = (page: Page): boolean =>
  readFrame(page)?.origin !== page.connection.facts.origin;

/** Not `randomUUID`, which older jsdom lacks, as does a story that is served over plain HTTP. */
const newToken = (): string => crypto.getRandomValues(new Uint32Array(4)).join('-');

export class Pages {
  private readonly byToken = new Map<unknown, Page>();
  private readonly watched = new WeakSet<Contents>();
  private readonly roles = new WeakMap<object, readonly string[]>();
  private sweeper: NodeJS.Timeout | undefined;

  constructor(private readonly server: Server) {}

  get live(): Page[] {
    return [...this.byToken.values()].filter(({ connection }) => connection.phase === 'live');
  }

  /** Starts a page for a preload's hello, unless its sender has already been replaced. */
  open(event: IpcEvent): Page | undefined {
    const { sender: contents, senderFrame: frame, processId, frameId: routingId } = event;
    const identity = frame && { contents, frame, processId, routingId };
    const state = identity && readFrame(identity);
    if (!state) return undefined;
    this.departWhere((page) => page.contents === contents && isReplaced(page));
    // A navigation would have ended it, so this is the same document asking again.
    const previous = this.live.find((page) => page.frame === frame);
    if (previous) this.close(previous);
    const allowance = previous?.connection.allowance ?? new Allowance();
    const facts = factsOf(state, this.roles.get(contents));
    const connection = this.server.connect({ sender: contents, frame }, facts, allowance);
    connection.traceName = traceNameOf(identity);
    connection.sendNews = (side) => sendNews(identity, side);
    const page = { ...identity, token: newToken(), connection };
    this.byToken.set(page.token, page);
    this.watch(contents);
    if (!state.isMainFrame) this.sweeper ??= setInterval(this.sweep, IFRAME_SWEEP_MS);
    this.sweeper?.unref?.();
    return page;
  }

  /** The page that sent a message. A token counts only from the frame that it was given to. */
  senderOf({ processId, frameId }: IpcEvent, token: unknown): Connection | undefined {
    const page = this.byToken.get(token);
    return page?.processId === processId && page.routingId === frameId
      ? page.connection
      : undefined;
  }

  /** A departing page loses a role too, but gains none that was meant for the next page. */
  setRoles(contents: Contents, roles: readonly string[]): void {
    this.roles.set(contents, roles);
    for (const { connection } of this.byToken.values()) {
      if (connection.sender !== contents) continue;
      const { facts, phase } = connection;
      const kept = phase === 'live' ? roles : roles.filter((role) => facts.roles.includes(role));
      this.server.setFacts(connection, { ...facts, roles: kept });
    }
  }

  rolesOf(contents: object): readonly string[] | undefined {
    return this.roles.get(contents);
  }

  private watch(contents: Contents): void {
    if (this.watched.has(contents)) return;
    this.watched.add(contents);
    // Ahead of the app's listeners, so that what they dispatch is judged by the new state.
    const on = contents.prependListener.bind(contents);
    const departAll = (): void => this.departWhere((page) => page.contents === contents);
    on('destroyed', departAll);
    on('render-process-gone', departAll);
    // Fires on commit, before the new page's hello, and not for in-page or cancelled navigations.
    on('did-frame-navigate', (...args) => {
      const isMainFrame = args.at(-3);
      if (isMainFrame) return departAll();
      this.departWhere((page) => isAt(page, args));
      this.sweep();
    });
    // An error page replaces a page with no did-frame-navigate.
    on('did-fail-provisional-load', this.sweep);
    on('did-fail-load', this.sweep);
    // The only way for a document's URL to change. Its facts are never read anew otherwise, so
    // they cannot become those of the next page in its frame.
    on('did-navigate-in-page', (...args) => {
      const page = this.live.find((each) => isAt(each, args));
      const state = page && readFrame(page);
      if (state) this.server.setFacts(page.connection, factsOf(state, this.roles.get(contents)));
    });
  }

  private readonly sweep = (): void => {
    this.departWhere(isReplaced);
    if (this.live.every(({ connection }) => connection.facts.isMainFrame)) {
      clearInterval(this.sweeper);
      this.sweeper = undefined;
    }
  };

  private departWhere(isOver: (page: Page) => boolean): void {
    for (const page of this.live.filter(isOver)) {
      this.server.disconnect(page.connection);
      setTimeout(() => this.close(page), LAST_CALLS_MS).unref?.();
    }
  }

  private close({ token, connection }: Page): void {
    this.byToken.delete(token);
    this.server.close(connection);
  }
}
