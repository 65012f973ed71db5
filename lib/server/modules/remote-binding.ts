import { EVENT, STALE, STATE_READ, type Received } from '../../wire/messages.js';
import { narrow, type Addressees, type Aim } from '../events/addressees.js';
import { sendEvent } from '../events/dispatch.js';
import type { Connection } from '../pages/connection.js';
import type { Server } from '../server.js';
import type { Cells, StoreKey } from '../stores/cells.js';
import { RemoteStates } from '../stores/remote-states.js';
import { dropKey, publish } from '../stores/updates.js';
import { startTrace, traceUpdate } from '../trace/trace.js';
import type { Binding, Remote, RemoteRead } from './bindings.js';
import type { Route, Service } from './services.js';

/**
 * Stands in main for an implementation in a utility process. Where pages do not talk to that process
 * directly, it sends each event and state once, and main serves them as it would its own.
 */
export class RemoteBinding implements Binding {
  readonly implementation = {};
  readonly cells: Cells;
  readonly readRemote: RemoteRead;
  readonly #states: RemoteStates;
  /** Counts disposals, at either end. Each drops the events that wait. */
  #disposals = 0;

  constructor(
    private readonly server: Server,
    private readonly service: Service,
    readonly remote: Remote,
  ) {
    this.#states = new RemoteStates(remote);
    this.cells = this.#states.cells;
    this.readRemote = this.#states.read;
  }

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

  forgetStates(): void {
    this.#states.forgetAll();
  }

  restartStores(): void {
    this.server.restartStores(this.service, this.#served());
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
    if (start < end) return this.#takeDrop(route, leaves[start] as StoreKey);
    if (route.member.queued) return this.dropQueued();
    this.#states.forgetUpdates(route);
    if (!isStarting) server.restartStore(route, this.#served());
  }

  #takeDrop(route: Route, key: StoreKey): void {
    const cell = this.cells.find(route.id, key);
    if (cell) this.server.line.together(() => dropKey(cell));
  }

  #takeState(route: Route, message: Received): void {
    const { server } = this;
    const cell = this.#states.cellOf(message);
    if (!cell) return;
    const state = this.#states.take(route, cell, message);
    if (message.type === STATE_READ) return;
    const trace = traceUpdate(server.traceLog, route);
    const pages = (): Connection[] => server.audience(this.service, this.#all());
    server.line.together(() => publish(route, cell, state, pages, trace));
  }

  #pages(): Connection[] {
    return [...this.server.connections].filter(({ where }) => !this.service.bindings.hasOwn(where));
  }

  #served(): Connection[] {
    return [...this.server.connections].filter(this.#all().includes);
  }

  #all(): Addressees {
    const { bindings } = this.service;
    const disposals = this.#disposals;
    const areGone = (): boolean =>
      disposals !== this.#disposals || (bindings.get(undefined) ?? this) !== this;
    return { includes: ({ where }) => !areGone() && bindings.serving(where) === this, areGone };
  }
}
