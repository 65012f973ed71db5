// Serves one page through main, where a direct port could skip a check. Main's own gate, middleware
// and dispatch do the page's side of everything, and a deputy does the process's side.
import { followEvent } from '../../renderer/events.js';
import { Mirror } from '../../renderer/mirror.js';
import type { Binding, Remote } from '../../server/bindings.js';
import type { Connection } from '../../server/connection.js';
import { dispatchEvent } from '../../server/dispatchers.js';
import type { Addressees } from '../../server/event-queue.js';
import type { Server } from '../../server/server.js';
import type { Route, Service } from '../../server/services.js';
import { checkState, publish } from '../../server/store-updates.js';
import { markAsRelayed } from '../../server/thrown.js';
import { startTrace, traceUpdate } from '../../server/trace.js';
import { copyOf } from '../../values/capture.js';
import { derived } from '../../wire/manifest.js';
import type { Encoded } from '../../wire/messages.js';
import { memberOf, type Deputy } from './deputy.js';
import { QueuedRelay } from './queued-relay.js';

function relayingErrors(result: unknown): unknown {
  const rethrow = (error: Error): never => {
    throw markAsRelayed(error);
  };
  if (result instanceof Promise) return result.catch(rethrow);
  const items = result as AsyncIterableIterator<unknown>;
  const iterator: AsyncIterableIterator<unknown> = {
    ...items,
    [Symbol.asyncIterator]: () => iterator,
    next: () => items.next().catch(rethrow),
  };
  return iterator;
}

/** What one deputy follows for the page. */
interface Following {
  deputy: Deputy;
  reads: Map<number, (signal: AbortSignal) => Promise<unknown>>;
  relays: QueuedRelay[];
}

export class StandIn implements Remote {
  readonly binding: Binding;
  isInUse = false;
  private following: Following | undefined;

  constructor(
    private readonly server: Server,
    private readonly service: Service,
    private readonly page: Connection,
    /** With a direct port, only a call that was made before the page knew of it comes this way. */
    readonly directTo: number | undefined,
    private readonly process: { deputyFor(page: Connection): Deputy },
  ) {
    const implementation: Binding['implementation'] = {};
    for (const { id, member } of service.routes.filter(({ member }) => member.kind === 'store')) {
      implementation[derived.initialState(member.name)] = (call) => {
        this.use();
        this.follow().deputy.keepBehindNews();
        return relayingErrors(this.follow().reads.get(id)!((call as EipcCall).signal));
      };
    }
    const states = { updates: new Map(), initialStates: new Map() };
    this.binding = { implementation, dispatcher: {}, remote: this, ...states };
  }

  use(): void {
    this.isInUse = true;
    this.follow().deputy.link.use();
  }

  call(route: number, args: Encoded, signal: AbortSignal): unknown {
    this.use();
    const { deputy } = this.follow();
    const called = this.server.routes.get(route)!;
    const result = relayingErrors(deputy.call(called, args, { signal }));
    if (this.page.phase === 'live' || called.member.kind !== 'sync') return result;
    // The process sends a departing page nothing, and that page's next call waits for this one.
    return void (result as Promise<unknown>).catch(() => {});
  }

  /** Follows the process's present run, and the [Queued] events that the page listens to now. */
  follow(): Following {
    const deputy = this.process.deputyFor(this.page);
    if (this.following?.deputy !== deputy) this.following = this.begin(deputy);
    for (const relay of this.following.relays) relay.keepInStep();
    return this.following;
  }

  forgetStates(): void {
    this.binding.updates.clear();
  }

  /** What the process has sent can arrive after something else has taken its place. */
  private get isServing(): boolean {
    return this.service.bindings.serving(this.page) === this.binding;
  }

  private begin(deputy: Deputy): Following {
    const reads: Following['reads'] = new Map();
    const relays: QueuedRelay[] = [];
    for (const route of this.service.routes) {
      const { kind } = route.member;
      if (kind === 'store') reads.set(route.id, this.followStore(deputy, route));
      if (kind !== 'event' || this.directTo) continue;
      const queue = this.server.queues.get(route);
      if (queue)
        relays.push(
          new QueuedRelay(deputy, route.id, queue, this.page, () =>
            startTrace(this.server.traceLog, route),
          ),
        );
      else followEvent(deputy.client, memberOf(route))(this.passOn(route));
    }
    return { deputy, reads, relays };
  }

  private passOn(route: Route): (...args: unknown[]) => void {
    const to: Addressees = {
      includes: (page) => page === this.page && this.isServing,
      areGone: () => this.page.phase !== 'live',
    };
    return (...args) => dispatchEvent(this.server, route, args, to, 'alreadyRun');
  }

  private followStore(deputy: Deputy, route: Route): (signal: AbortSignal) => Promise<unknown> {
    const { server, service, page, binding } = this;
    const mirror = new Mirror(deputy.client, memberOf(route));
    let latest: unknown;
    const readAnew = (): void => {
      this.forgetStates();
      if (!this.directTo && this.isServing) server.restartStores(service, [page]);
    };
    mirror.follow({
      onState: (state, cause) => {
        latest = state;
        const checked = cause === 'update' && !this.directTo && checkState(route, state, binding);
        const hears = this.isServing && page.mayHear(service);
        if (!checked || !checked.ok) return;
        const trace = traceUpdate(server.traceLog, route);
        publish(route, binding, checked.value, hears ? [page] : [], trace);
      },
      onStale: readAnew,
      onMissed: readAnew,
    });
    // A mirror's state is frozen, and middleware may change what a read gives.
    const hasMiddleware = service.settings.middleware.length > 0;
    return (signal) =>
      mirror.read({ signal }).then(() => (hasMiddleware ? copyOf(latest) : latest));
  }
}
