import type { Facts } from '../access/facts.js';
import type { Budget } from '../values/budget.js';
import type { Owners } from '../values/meter.js';
import { EipcError } from '../wire/errors.js';
import {
  memberMessage,
  NEWS,
  PAGE_SIDE,
  PRELOAD_SIDE,
  type Received,
  type Side,
} from '../wire/messages.js';
import { ArrivalOrder } from '../wire/order.js';
import type { Allowance } from './allowance.js';
import type { Whereabouts } from './bindings.js';
import type { Downlink, Sides } from './downlink.js';
import type { Route, Service } from './services.js';
import type { LingeringSignals } from './signals.js';

/** A call or a stream that a page is waiting for. */
export interface RunningCall {
  route: Route;
  mayContinue(): boolean;
  abort(reason: Error): void;
  onItemsRead?: ((count: number) => void) | undefined;
}

/** A [MainAPI] call that main is waiting for. */
export interface OpenQuestion {
  route: Route;
  answer(reply: Received, owners: Owners): void;
  abandon(): void;
}

/** What one side of a page has been sent of a store. */
export interface HeldState {
  version: number;
  /** When that was the store's state, by the clock that numbers versions. */
  asOf: number;
}

/** What a page sends from `pagehide` or `unload` can arrive after main has heard that it is gone. */
export const LAST_CALLS_MS = 2000;

export const pageIsGone = (): EipcError =>
  new EipcError('GONE', 'The page that made this call is gone.');

/** One document, from its preload's hello until it is gone. */
export class Connection implements Whereabouts {
  readonly sender: object | undefined;
  readonly frame: object | undefined;
  readonly pageId: number | undefined;
  /** Told when its phase, its facts or its implementations change. */
  readonly watchers = new Set<() => void>();
  /** In a utility process: whether main has applied the limits on calls already. */
  isUnmetered: ((service: Service) => boolean) | undefined;
  /** What a trace calls it. A utility process has none for a link whose messages main traces. */
  traceName: string | undefined;
  /** A departing page's last calls still run, but it is sent nothing. */
  phase: 'live' | 'departing' | 'closed' = 'live';
  /** What its manifest holds. */
  granted: Service[] = [];
  /** By side: what it may yet be given, since that came late or needs only a role. */
  untold: [Service[], Service[]] = [[], []];
  /** Those of them that were registered after its hello. */
  late: Service[] = [];
  /** In main: says `NEWS` to a side by Electron's own way, which needs no port. */
  sendNews: ((side: Side) => void) | undefined;
  readonly order = new ArrivalOrder();
  /** What the packets that wait for an earlier one have spent. */
  earlyBudget: Budget | undefined;
  readonly running = new Map<number, RunningCall>();
  readonly questions = new Map<number, OpenQuestion>();
  questionCount = 0;
  /** The side that implements each [MainAPI]. */
  readonly implemented = new WeakMap<Service, Side>();
  /** By side. */
  readonly held = [new WeakMap<Route, HeldState>(), new WeakMap<Route, HeldState>()] as const;

  constructor(
    place: Whereabouts,
    /** Whoever hosts the server keeps these up to date. */
    public facts: Facts,
    readonly allowance: Allowance,
    readonly downlink: Downlink,
    readonly lingering: LingeringSignals,
  ) {
    this.sender = place.sender;
    this.frame = place.frame;
    this.pageId = place.pageId;
  }

  /** The one access check, for everything that comes from this page or goes to it. */
  mayCall(service: Service): boolean {
    return this.phase !== 'closed' && service.isRegistered && service.access.allows(this.facts);
  }

  mayHear(service: Service): boolean {
    return this.phase === 'live' && this.mayCall(service);
  }

  audienceOf({ model }: Service): Sides {
    return this.downlink.audience(model.bridged);
  }

  /**
   * Tells the page to ask again, if it may have one of these. The two ways keep no order with each
   * other, and the app's own word of a new module may come by either.
   */
  announce(services: Service[]): void {
    const allowed = services.filter(({ access }) => access.allows(this.facts, true));
    if (allowed.length === 0 || this.phase !== 'live') return;
    const isBridged = allowed.some(({ model }) => model.bridged);
    this.downlink.post(this.downlink.audience(isBridged), memberMessage(NEWS, 0));
    this.sendNews?.(PRELOAD_SIDE);
    if (isBridged) this.sendNews?.(PAGE_SIDE);
  }

  /** Ends what is under way for modules that have been unregistered. */
  dropUnregistered(): void {
    const remaining = (services: Service[]): Service[] =>
      services.filter(({ isRegistered }) => isRegistered);
    this.granted = remaining(this.granted);
    this.late = remaining(this.late);
    this.untold = [remaining(this.untold[0]), remaining(this.untold[1])];
    for (const call of this.running.values()) {
      if (call.route.service.isRegistered || call.mayContinue()) continue;
      call.abort(new EipcError('DENIED', 'The module was unregistered.'));
    }
    for (const question of this.questions.values()) {
      if (!question.route.service.isRegistered) question.abandon();
    }
  }

  depart(): void {
    this.phase = 'departing';
    this.downlink.mute();
    this.#endEverything();
  }

  close(): void {
    this.order.stopWaiting();
    this.phase = 'closed';
    this.downlink.close();
    this.#endEverything();
  }

  tellWatchers(): void {
    for (const watcher of [...this.watchers]) watcher();
  }

  #endEverything(): void {
    this.tellWatchers();
    const reason = pageIsGone();
    for (const call of this.running.values()) call.abort(reason);
    for (const question of this.questions.values()) question.abandon();
    this.lingering.abortAll(reason);
  }
}
