import type { Facts } from '../../access/facts.js';
import { EipcError } from '../../wire/errors.js';
import type { LingeringSignals } from '../calls/signals.js';
import type { Whereabouts } from '../modules/bindings.js';
import type { Route, Service } from '../modules/services.js';
import type { Account } from './account.js';
import { ArrivalOrder } from './arrival-order.js';
import type { Downlink, Sides } from './downlink.js';
import { Grants } from './grants.js';

/** A call or a stream that a page is waiting for. */
export interface RunningCall {
  route: Route;
  mayContinue(): boolean;
  abort(reason: Error): void;
  cancel(): void;
  onItemsRead?: ((count: number) => void) | undefined;
}

/** A departing page's last calls still run, but it is sent nothing. */
export type Phase = 'live' | 'departing' | 'closed';

/** In a utility process: the `pageId` of main itself. */
export const MAIN_ID = 0;

export const pageIsGone = (): EipcError =>
  new EipcError('GONE', 'The page that made this call is gone.');

/** One document, from its preload's hello until it is gone: who it is, and whether it has access. */
export class Connection {
  phase: Phase = 'live';
  /** Told when its phase, its facts, its implementations or its account change. */
  readonly watchers = new Set<() => void>();
  readonly grants = new Grants();
  readonly order: ArrivalOrder;
  readonly running = new Map<number, RunningCall>();

  constructor(
    readonly where: Whereabouts,
    /** Whoever hosts the server keeps these up to date. */
    public facts: Facts,
    readonly account: Account,
    readonly downlink: Downlink,
    readonly lingering: LingeringSignals,
  ) {
    this.order = new ArrivalOrder(account);
  }

  /** Main has judged and counted what it passes on, and is trusted with its own calls. */
  get isMain(): boolean {
    return this.where.pageId === MAIN_ID;
  }

  /** The one access check, for everything that comes from this page or goes to it. */
  mayCall(service: Service): boolean {
    if (this.phase === 'closed' || this.account.isCutOff) return false;
    return service.isRegistered && service.access.allows(this.facts);
  }

  mayHear(service: Service): boolean {
    return this.phase === 'live' && this.mayCall(service);
  }

  audienceOf({ model }: Service): Sides {
    return this.downlink.audience(model.bridged);
  }

  /** Ends what is under way for modules that have been unregistered. */
  dropUnregistered(): void {
    this.grants.dropUnregistered();
    for (const call of this.running.values()) {
      if (call.route.service.isRegistered || call.mayContinue()) continue;
      call.abort(new EipcError('DENIED', 'The module was unregistered.'));
    }
  }

  enter(phase: 'departing' | 'closed'): void {
    // A departed page's early packets are among its last calls.
    if (phase === 'closed') this.order.stopWaiting();
    this.phase = phase;
    if (phase === 'closed') this.downlink.close();
    else this.downlink.mute();
    this.tellWatchers();
    const reason = pageIsGone();
    for (const call of this.running.values()) call.abort(reason);
    this.lingering.abortAll(reason);
  }

  tellWatchers(): void {
    for (const watcher of [...this.watchers]) watcher();
  }
}
