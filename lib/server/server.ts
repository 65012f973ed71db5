import type { Facts } from '../access/facts.js';
import { memberMessage, MOVED, plainBody, STALE, type Place } from '../wire/messages.js';
import type { Allowance } from './allowance.js';
import type { Whereabouts } from './bindings.js';
import { Connection } from './connection.js';
import { Downlink } from './downlink.js';
import type { EventQueue } from './event-queue.js';
import { placeOf } from './places.js';
import { SendLine } from './send-line.js';
import type { Route, Service } from './services.js';
import { LingeringSignals } from './signals.js';
import type { Log } from './trace.js';

/** What the server needs from the process that it runs in. */
export interface Platform {
  /** Where an app calls `setImplementation`, for messages. */
  place: string;
  hasAbortListener(signal: AbortSignal): boolean;
  /** Throws unless the app has passed what stands for a page here. */
  checkTarget(label: string, target: unknown): void;
  /** Where the lines of a trace go, if not to this process's console. */
  traceLog?: Log;
  /** Only main has this. */
  runIn?(service: Service, entry: unknown, options?: object): object;
  /** What a target shows, where no connection says: undefined if the target is gone. */
  factsAt(target: object): Facts | undefined;
  /** Whether a target will never show a page again. A window that has crashed may be reloaded. */
  isClosed(target: unknown): boolean;
}

export interface RegisteredModule {
  name: string;
  api: object;
  firstRoute: number;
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
  /** Undefined unless a module is traced. */
  traceLog: Log | undefined;

  constructor(readonly platform: Platform) {}

  get services(): Service[] {
    return [...this.modules.values()].flatMap(({ services }) => services);
  }

  connect(place: Whereabouts, facts: Facts, allowance: Allowance): Connection {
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

  /** No more of its calls are taken. */
  close(connection: Connection): void {
    if (connection.phase === 'live') this.disconnect(connection);
    connection.close();
  }

  /** For a page whose URL or roles have changed. */
  setFacts(connection: Connection, facts: Facts): void {
    const { granted } = connection;
    const before = granted.map((service) => connection.mayHear(service));
    const withheld = connection.late.filter(({ access }) => !access.allows(connection.facts, true));
    connection.facts = facts;
    connection.tellWatchers();
    connection.announce(withheld);
    granted.forEach((service, at) => {
      if (connection.mayHear(service) === before[at]) return;
      if (before[at]) this.tellPlace(service, connection, 'moved');
      else this.catchUp(service, [connection]);
    });
  }

  /** For pages that an implementation has begun to serve: they read its stores, and get what waits. */
  catchUp(service: Service, connections: Connection[]): void {
    for (const connection of connections) {
      connection.tellWatchers();
      this.tellPlace(service, connection, 'moved');
    }
    this.restartStores(service, connections);
    for (const route of service.routes) this.queues.get(route)?.deliver();
  }

  restartStores(service: Service, connections: Connection[]): void {
    for (const route of service.routes.filter(({ member }) => member.kind === 'store')) {
      for (const each of connections.filter((connection) => connection.mayHear(service))) {
        each.downlink.post(each.audienceOf(service), memberMessage(STALE, route.id));
      }
    }
  }

  tellPlace(service: Service, connection: Connection, cause: Place['cause']): void {
    if (!service.bindings.wasDelegated || !connection.granted.includes(service)) return;
    const body = plainBody(placeOf(service, connection, cause));
    connection.downlink.post(connection.audienceOf(service), memberMessage(MOVED, 0, body));
  }

  /** The page in a frame, or in a window's main frame. */
  connectionAt(target: object): Connection | undefined {
    return [...this.connections].find(
      ({ frame, sender, facts }) => frame === target || (sender === target && facts.isMainFrame),
    );
  }
}
