// Follows what each frame shows, and keeps the server's connections in step with it.
import { factsOf, type Facts, type FrameState } from '../access/facts.js';
import type { Scopes } from '../access/scopes/scopes.js';
import { welcomeAgain, type Connection, type Server } from '../server/index.js';
import { keepListening } from '../wire/keep-listening.js';
import type { AppFolder } from './app-folder.js';
import {
  readFrame,
  readOrigin,
  announceModules,
  stateAt,
  traceNameOf,
  type FrameIdentity,
} from './frames.js';
import type { Contents, IpcEvent } from './host.js';

/** Electron has no event for an iframe that is removed or crashes. */
const IFRAME_SWEEP_MS = 500;
/** What a page sends from `pagehide` or `unload` can arrive after main has heard that it is gone. */
const LAST_CALLS_MS = 2000;
/** A preload says it once. Each costs main the page's URL and its manifests. */
const MORE_HELLOS_A_SECOND = 4;

export interface Page extends FrameIdentity {
  /** Unguessable, so that an earlier page in this frame cannot pass for this one. */
  token: string;
  connection: Connection;
  /** A page that is cut off is still shown, though its connection is closed. */
  isShown: boolean;
  /** Another document has come, and main has yet to hear whether that has kept this one's window. */
  isInDoubt: boolean;
}

/** For the events whose last two arguments name a frame. */
const isAt = ({ processId, routingId }: Page, eventArguments: unknown[]): boolean =>
  processId === eventArguments.at(-2) && routingId === eventArguments.at(-1);

/** An error page can take a page's place in the same host, but has another origin. */
function isReplaced(page: Page): boolean {
  const origin = readOrigin(page);
  return page.isInDoubt ? origin === undefined : origin !== page.connection.facts.origin;
}

/**
 * Chromium may hand the window of a frame's first, empty document to the page that loads next. The
 * preload then lives on, and does not run again.
 */
const mayLeaveItsWindow = ({ isInDoubt, connection: { facts } }: Page): boolean =>
  !isInDoubt && (facts.url === '' || facts.conditions.is_about_blank === true);

/** Not `randomUUID`, which older jsdom lacks, as does a story that is served over plain HTTP. */
const newToken = (): string => crypto.getRandomValues(new Uint32Array(4)).join('-');

export class Pages {
  private readonly byToken = new Map<unknown, Page>();
  private readonly watched = new WeakSet<Contents>();
  private readonly roles = new WeakMap<object, readonly string[]>();
  private lastPageId = 0;
  private sweeper: NodeJS.Timeout | undefined;

  constructor(
    private readonly server: Server,
    private readonly appFolder: AppFolder,
    private readonly scopes: Scopes,
  ) {}

  private get shown(): Page[] {
    return [...this.byToken.values()].filter(({ isShown }) => isShown);
  }

  /** Starts a page for a preload's hello, unless its sender has already been replaced. */
  open(event: IpcEvent): Page | undefined {
    const { sender: contents, senderFrame: frame, processId, frameId: routingId } = event;
    const identity = frame && { contents, frame, processId, routingId };
    if (!identity || readOrigin(identity) === undefined) return undefined;
    this.departWhere((page) => page.contents === contents && isReplaced(page));
    this.departWhere((page) => page.frame === frame && page.isInDoubt);
    // A navigation would have ended it, so this is the same document asking again.
    const previous = this.shown.find((page) => page.frame === frame);
    const { account, facts: known, where } = previous?.connection ?? {};
    if (account?.takeToken(this, MORE_HELLOS_A_SECOND) === false)
      account.cutOff('it said hello again and again');
    if (account?.isCutOff) return undefined;
    if (previous) this.close(previous);
    const state = { ...readFrame(identity)!, appFile: this.appFolder.judge(identity.frame) };
    const connection = this.server.connect(
      {
        sender: contents,
        frame: identity.frame,
        scopes: this.scopes,
        pageId: where?.pageId ?? ++this.lastPageId,
        traceName: traceNameOf(identity),
        announceModules: (side) => announceModules(identity, side),
      },
      known?.url === state.url ? known : this.factsOf(state, contents),
      account,
    );
    const page = { ...identity, token: newToken(), connection, isShown: true, isInDoubt: false };
    this.byToken.set(page.token, page);
    this.watch(contents);
    if (!state.isMainFrame) this.sweeper ??= setInterval(this.sweep, IFRAME_SWEEP_MS);
    this.sweeper?.unref?.();
    return page;
  }

  /** For a preload that has outlived its empty document. It gains no more than a hello would give it. */
  carryOver(connection: Connection): void {
    const page = this.shown.find((each) => each.connection === connection);
    const state = page?.isInDoubt && readFrame(page);
    if (!state) return;
    page.isInDoubt = false;
    const appFile = this.appFolder.judge(page.frame);
    const facts = this.factsOf({ ...state, appFile }, page.contents);
    welcomeAgain(this.server, connection, facts);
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
      if (connection.where.sender !== contents) continue;
      const { facts, phase } = connection;
      const kept = phase === 'live' ? roles : roles.filter((role) => facts.roles.includes(role));
      this.server.setFacts(connection, { ...facts, roles: kept });
    }
  }

  /** As with roles, a departing page only loses. */
  originsChanged(): void {
    for (const { connection, contents } of this.byToken.values()) {
      const { facts, phase } = connection;
      const scopes = this.scopes
        .namesFor(facts.origin, contents)
        .filter((name) => phase === 'live' || facts.scopes.includes(name));
      const isSame =
        scopes.length === facts.scopes.length && scopes.every((it) => facts.scopes.includes(it));
      if (!isSame) this.server.setFacts(connection, { ...facts, scopes });
    }
  }

  /** For a window or a frame that may have said no hello. */
  factsAt(target: object): Facts | undefined {
    const state = stateAt(target, this.appFolder);
    return state && this.factsOf(state, target);
  }

  private factsOf(state: FrameState, contents: object): Facts {
    return factsOf(state, this.roles.get(contents), this.scopes.namesFor(state.origin, contents));
  }

  private watch(contents: Contents): void {
    if (this.watched.has(contents)) return;
    this.watched.add(contents);
    const departAll = (): void => this.departWhere((page) => page.contents === contents);
    // Ahead of the app's listeners, so that what they dispatch is judged by the new state.
    keepListening(contents, {
      destroyed: departAll,
      'render-process-gone': departAll,
      // Fires on commit, before the new page's hello, and not for in-page or cancelled navigations.
      'did-frame-navigate': (...args: unknown[]) => {
        const isMainFrame = args.at(-3);
        const empty = this.shown.find((page) => isAt(page, args) && mayLeaveItsWindow(page));
        if (empty) empty.isInDoubt = true;
        this.departWhere(
          (page) => page !== empty && (isMainFrame ? page.contents === contents : isAt(page, args)),
        );
        if (!isMainFrame) this.sweep();
      },
      // A preload that was kept would have said so by now.
      'did-frame-finish-load': (...args: unknown[]) =>
        this.departWhere((page) => page.isInDoubt && isAt(page, args)),
      // An error page replaces a page with no did-frame-navigate.
      'did-fail-provisional-load': this.sweep,
      'did-fail-load': this.sweep,
      // The only way for a document's URL to change. Its facts are never read anew otherwise, so
      // they cannot become those of the next page in its frame.
      'did-navigate-in-page': (...args: unknown[]) => {
        const page = this.shown.find((each) => isAt(each, args) && !each.isInDoubt);
        const state = page && readFrame(page);
        if (!state) return;
        const { appFile } = page.connection.facts;
        const facts = this.factsOf({ ...state, appFile }, contents);
        this.server.setFacts(page.connection, facts);
      },
    });
  }

  private readonly sweep = (): void => {
    this.departWhere(isReplaced);
    if (this.shown.every(({ connection }) => connection.facts.isMainFrame)) {
      clearInterval(this.sweeper);
      this.sweeper = undefined;
    }
  };

  private departWhere(isOver: (page: Page) => boolean): void {
    for (const page of this.shown.filter(isOver)) {
      page.isShown = false;
      this.server.disconnect(page.connection, 'departing');
      setTimeout(() => this.close(page), LAST_CALLS_MS).unref?.();
    }
  }

  private close({ token, connection }: Page): void {
    this.byToken.delete(token);
    this.server.disconnect(connection, 'closed');
  }
}
