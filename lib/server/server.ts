import type { Facts } from '../access/facts.js';
import { memberMessage, STALE } from '../wire/messages.js';
import type { Allowance } from './allowance.js';
import type { Place } from './bindings.js';
import { Connection } from './connection.js';
import { Downlink } from './downlink.js';
import type { EventQueue } from './event-queue.js';
import { SendLine } from './send-line.js';
import type { Route, Service } from './services.js';
import { LingeringSignals } from './signals.js';

/** What the server needs from the process that it runs in. */
export interface Platform {
  hasAbortListener(signal: AbortSignal): boolean;
  /** Throws unless the app has passed a window's contents or a frame. */
  checkTarget(label: string, target: unknown): asserts target is object;
  /** What a target shows, where no connection says: undefined if the target is gone. */
  factsAt(target: object): Facts | undefined;
  /** Whether a target will never show a page again. A window that has crashed may be reloaded. */
  isClosed(target: object): boolean;
}

export interface RegisteredModule {
  name: string;
  api: object;
  enums: Record<string, unknown>;
  services: Service[];
}

/** The modules that are served, and the pages that are connected. */
export class Server {
  readonly modules = new Map<string, RegisteredModule>();
  readonly routes = new Map<number, Route>();
  readonly queues = new Map<Route, EventQueue>();
  /** The live ones. */
  readonly connections = new Set<Connection>();
  readonly line = new SendLine();
  /** Numbers are never reused, so a page with an old manifest cannot reach a new member. */
  routeCount = 0;

  constructor(readonly platform: Platform) {}

  get services(): Service[] {
    return [...this.modules.values()].flatMap(({ services }) => services);
  }

  connect(place: Place, facts: Facts, allowance: Allowance): Connection {
    const lingering = new LingeringSignals(this.platform.hasAbortListener);
    const connection = new Connection(place, facts, allowance, new Downlink(this.line), lingering);
    this.connections.add(connection);
    return connection;
  }

  /** The page is gone, though its last calls may still come. */
  disconnect(connection: Connection): void {
    this.connections.delete(connection);
    connection.depart();
    for (const queue of this.queues.values()) queue.forget(connection);
  }

  /** For a page whose URL or roles have changed. */
  setFacts(connection: Connection, facts: Facts): void {
    const denied = connection.granted.filter((service) => !connection.mayHear(service));
    connection.facts = facts;
    for (const service of denied)
      if (connection.mayHear(service)) this.catchUp(service, [connection]);
  }

  /** For pages that an implementation has begun to serve: they read its stores, and get what waits. */
  catchUp(service: Service, connections: Connection[]): void {
    for (const route of service.routes) {
      this.queues.get(route)?.deliver();
      if (route.member.kind !== 'store') continue;
      for (const each of connections)
        each.downlink.post(each.audienceOf(service), memberMessage(STALE, route.id));
    }
  }

  /** The page in a frame, or in a window's main frame. */
  connectionAt(target: object): Connection | undefined {
    return [...this.connections].find(
      ({ frame, sender, facts }) => frame === target || (sender === target && facts.isMainFrame),
    );
  }
}
