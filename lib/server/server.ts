import type { Facts } from '../access/facts.js';
import { isKeyed } from '../schema/model.js';
import { resourceOf } from '../schema/resources/uses.js';
import { memberMessage, STALE } from '../wire/messages.js';
import { tellOfRefusal } from './calls/refusals.js';
import { LingeringSignals } from './calls/signals.js';
import type { ShowDialog } from './consent/dialog.js';
import { warnOnce } from './errors/log.js';
import type { Addressees } from './events/addressees.js';
import type { EventQueue } from './events/event-queue.js';
import type { Whereabouts } from './modules/bindings.js';
import { DEFAULT_LIMITS } from './modules/options.js';
import { goesThroughMain, type Route, type Service } from './modules/services.js';
import { Account, type HeldLimits } from './pages/account.js';
import { announceModules } from './pages/announce.js';
import { Connection, MAIN_ID } from './pages/connection.js';
import { Downlink } from './pages/downlink.js';
import { SendLine } from './pages/send-line.js';
import { tellServingProcess } from './pages/serving-process.js';
import { leaveAll, subscriptionsOf } from './stores/subscriptions.js';
import type { Log } from './trace/trace.js';

/** What the server needs from the process that it runs in. */
export interface Platform {
  /** Where an app calls `setImplementation`, for messages. */
  place: string;
  hasAbortListener(signal: AbortSignal): boolean;
  /** Runs the work that a port's message causes. */
  onPortMessage(work: () => void): void;
  /** Throws unless the app has passed what stands for a page here. */
  checkTarget(label: string, target: unknown): void;
  /** A utility process leaves it to main to log a line of a trace, and to report a page. */
  traceLog?: Log;
  onCutOff?(page: Connection, reason: string): void;
  /** Only main has the rest. */
  runIn?(service: Service, entry: unknown, options?: object): object;
  showDialog?: ShowDialog;
  /** What a target shows, where no connection says: undefined if the target is gone. */
  factsAt?(target: object): Facts | undefined;
  /** Whether a target will never show a page again. A window that has crashed may be reloaded. */
  isClosed?(target: object): boolean;
}

export interface RegisteredModule {
  name: string;
  api: object;
  firstRoute: number;
  enums: Record<string, unknown>;
  services: Service[];
}

const NO_LIMITS: HeldLimits = { lowest: Infinity, highest: Infinity };

/** The modules that are served, and the pages that are connected. */
export class Server {
  readonly modules = new Map<string, RegisteredModule>();
  readonly routes = new Map<number, Route>();
  readonly queues = new Map<Route, EventQueue>();
  /** The live pages. */
  readonly connections = new Set<Connection>();
  /** In a utility process: main, which is none of them. */
  main: Connection | undefined;
  readonly line = new SendLine();
  /** Numbers are never reused, so a page with an old manifest cannot reach a new member. */
  routeCount = 0;
  /** Undefined unless a module is traced. */
  traceLog: Log | undefined;
  readonly heldLimits: HeldLimits = {
    lowest: DEFAULT_LIMITS.maxHeldBytes,
    highest: DEFAULT_LIMITS.maxHeldBytes,
  };

  constructor(readonly platform: Platform) {}

  get services(): Service[] {
    return [...this.modules.values()].flatMap(({ services }) => services);
  }

  /** A document that connects again brings its account. */
  connect(where: Whereabouts, facts: Facts, earlier?: Account): Connection {
    const isMain = where.pageId === MAIN_ID;
    const account = earlier ?? new Account(isMain ? NO_LIMITS : this.heldLimits);
    const lingering = new LingeringSignals(this.platform.hasAbortListener);
    const page = new Connection(where, facts, account, new Downlink(this.line, account), lingering);
    account.holder = {
      onCutOff: (reason) => this.#cutOff(page, reason),
      onLargeChange: () => page.tellWatchers(),
    };
    if (isMain) this.main = page;
    else this.connections.add(page);
    return page;
  }

  /** A departing page is gone, though its last calls may still come. None of a closed one's is taken. */
  disconnect(page: Connection, phase: 'departing' | 'closed'): void {
    if (page.phase === phase || page.phase === 'closed') return;
    this.connections.delete(page);
    page.enter(phase);
    for (const queue of this.queues.values()) queue.forget(page);
  }

  /** For a page whose URL or roles have changed. */
  setFacts(page: Connection, facts: Facts): void {
    const { given, late } = page.grants;
    const before = given.map((service) => page.mayHear(service));
    const withheld = late.filter(({ access }) => !access.allows(page.facts, true));
    page.facts = facts;
    page.tellWatchers();
    announceModules(page, withheld);
    given.forEach((service, at) => {
      if (page.mayHear(service) === before[at]) return;
      if (before[at]) tellServingProcess(service, page);
      else this.catchUp(service, [page]);
    });
  }

  /** For pages that an implementation has begun to serve: they read its stores, and get what waits. */
  catchUp(service: Service, pages: Connection[]): void {
    for (const page of pages) {
      page.tellWatchers();
      tellServingProcess(service, page);
    }
    this.restartStores(service, pages);
    for (const route of service.routes) this.queues.get(route)?.deliver();
  }

  restartStores({ routes }: Service, pages: Connection[]): void {
    for (const route of routes) if (route.member.kind === 'store') this.restartStore(route, pages);
  }

  restartStore(route: Route, pages: Connection[]): void {
    const { id, service } = route;
    for (const page of pages) {
      // One that lacks only a `dynamic_global` would otherwise wait for its keys in vain.
      if (leaveAll(page, route) || page.mayHear(service))
        page.downlink.post(page.audienceOf(service), memberMessage(STALE, id));
    }
  }

  /** For a grant that was revoked: pages read again the keys that are paths or URLs of its scope. */
  recheckKeysWithin(scope: string): void {
    for (const route of this.routes.values()) {
      const { member, service } = route;
      const rule = isKeyed(member) && resourceOf(member.parameters[0]!.type, service.shapes.module);
      if (!rule || rule.within !== scope) continue;
      for (const page of this.connections)
        for (const each of subscriptionsOf(page, route)) each.requireNewRead();
    }
  }

  /** In a utility process: main, if it stands between this interface and its pages. */
  mainFor(service: Service): Connection | undefined {
    return goesThroughMain(service) ? this.main : undefined;
  }

  /** Those of the addressees that pass the validator right now. */
  audience(service: Service, addressees: Addressees): Connection[] {
    const main = this.mainFor(service);
    const pages: Connection[] = [];
    for (const page of main ? [main] : this.connections)
      if (addressees.includes(page) && page.mayHear(service)) pages.push(page);
    return pages;
  }

  /** The page in a frame, or in a window's main frame. */
  connectionAt(target: object): Connection | undefined {
    return [...this.connections].find(
      ({ where, facts }) =>
        where.frame === target || (where.sender === target && facts.isMainFrame),
    );
  }

  /** For a window, a frame or the id of a page. */
  readonly isClosed = (target: unknown): boolean =>
    typeof target === 'number'
      ? ![...this.connections].some(({ where }) => where.pageId === target)
      : this.platform.isClosed!(target as object);

  #cutOff(page: Connection, cause: string): void {
    this.disconnect(page, 'closed');
    if (this.platform.onCutOff) return this.platform.onCutOff(page, cause);
    const { origin } = page.facts;
    const reason = `the page was cut off until it navigates, since ${cause}`;
    warnOnce(this, `cut off ${origin}`, () => [`${page.where.traceName} (${origin}): ${reason}.`]);
    // Modules may share one listener, which must hear of this once.
    const listeners = new Map(this.services.map(({ settings }) => [settings.onRefused, settings]));
    for (const settings of listeners.values())
      tellOfRefusal(settings, { code: 'DENIED', interface: '', member: '', origin, reason });
  }
}
