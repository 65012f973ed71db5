import { EVENT, STALE, STATE_READ, type Received } from '../../wire/messages.js';
import { narrow, type Addressees, type Aim } from '../events/addressees.js';
import { sendEvent } from '../events/dispatch.js';
import type { Connection } from '../pages/connection.js';
import type { Server } from '../server.js';
import { StoreState } from '../stores/state.js';
import { publish } from '../stores/updates.js';
import { startTrace, traceUpdate } from '../trace/trace.js';
import type { Binding, Remote } from './bindings.js';
import type { Route, Service } from './services.js';

/**
 * Stands in main for an implementation in a utility process. Where pages do not talk to that process
 * directly, it sends each event and state once, and main serves them as it would its own.
 */
export class RemoteBinding implements Binding {
  readonly implementation = {};
  readonly updates = new Map<number, StoreState>();
  readonly initialStates = new Map<number, StoreState>();
  /** By route: the last state that the process has sent. */
  readonly #heard = new Map<number, StoreState>();
  /** Counts disposals, at either end. Each drops the events that wait. */
  #disposals = 0;

  constructor(
    private readonly server: Server,
    private readonly service: Service,
    readonly remote: Remote,
  ) {}

  /** Takes the place of the app-wide implementation. */
  serve(): void {
    this.service.bindings.set(undefined, this);
    this.server.catchUp(this.service, this.#pages());
  }

  withdraw(): void {
    this.service.bindings.set(undefined, undefined);
    this.server.catchUp(this.service, this.#pages());
    this.remote.release();
  }

  dropQueued(): void {
    this.#disposals++;
  }

  lastHeard(route: number): StoreState {
    return this.#heard.get(route)!;
  }

  forgetStates(): void {
    for (const states of [this.updates, this.initialStates, this.#heard]) states.clear();
  }

  restartStores(): void {
    this.server.restartStores(this.service, this.server.audience(this.service, this.#all()));
  }

  /** For an event, a state or `STALE`. Pages that wait for a process to start need no new read. */
  take(route: Route, message: Received, isStarting: boolean): void {
    const { server } = this;
    const { type, leaves, start, end } = message;
    if (type === EVENT) {
      const aim = leaves[start] as Aim | undefined;
      const to = aim ? narrow(this.#all(), aim, server.isClosed) : this.#all();
      const args = { leaves: leaves.slice(start + 1, end), bytes: 0 };
      return sendEvent(server, route, args, to, startTrace(server.traceLog, route));
    }
    if (type !== STALE) return this.#takeState(route, message);
    if (route.member.queued) return this.dropQueued();
    this.updates.delete(route.id);
    if (!isStarting) server.restartStore(route, server.audience(this.service, this.#all()));
  }

  #takeState(route: Route, message: Received): void {
    const { server } = this;
    const state = StoreState.received(route.state, message, this.#heard.get(route.id));
    this.#heard.set(route.id, state);
    if (message.type === STATE_READ) return;
    const trace = traceUpdate(server.traceLog, route);
    const pages = server.audience(this.service, this.#all());
    server.line.together(() => publish(route, this, state, pages, trace));
  }

  #pages(): Connection[] {
    return [...this.server.connections].filter(({ where }) => !this.service.bindings.hasOwn(where));
  }

  #all(): Addressees {
    const { bindings } = this.service;
    const disposals = this.#disposals;
    const areGone = (): boolean =>
      disposals !== this.#disposals || (bindings.get(undefined) ?? this) !== this;
    return { includes: ({ where }) => !areGone() && bindings.serving(where) === this, areGone };
  }
}
