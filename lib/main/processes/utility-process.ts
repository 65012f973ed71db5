import {
  accessKey,
  DENIED,
  goesThroughMain,
  RemoteBinding,
  warn,
  type Connection,
  type Exchange,
  type LinkMessage,
  type PageState,
  type Port,
  type Server,
  type Service,
  type ToMain,
} from '../../server/index.js';
import { PROCESS_ENDED, type WireError } from '../../wire/errors.js';
import type { Encoded, Received } from '../../wire/messages.js';
import type { Host } from '../host.js';
import { EntryModules } from './entry-modules.js';
import { Link, type LinkOwner } from './link.js';
import { callBy, MainClient, NO_PROCESS } from './main-client.js';
import { Supervisor } from './supervisor.js';

const keyOf = ({ shapes, model }: Service): string => accessKey(shapes.module.name, model.name);

/** One entry: the interfaces that it serves, and who is linked to it. */
export class UtilityProcess implements LinkOwner {
  readonly supervisor: Supervisor;
  readonly client: MainClient;
  /** With what stands for the `runIn` that put each here. */
  readonly services = new Map<Service, object>();
  readonly #modules: EntryModules;
  /** Also for what the entry has implemented and main has not moved there yet. */
  readonly #bindings = new Map<Service, RemoteBinding>();
  readonly #links = new Map<number, Link>();
  readonly #byPage = new WeakMap<Connection, Link>();
  readonly #lastEnded = new WeakMap<Connection, { epoch: number; error: WireError }>();
  #hasStaleStores = false;

  constructor(
    readonly id: number,
    readonly server: Server,
    host: Host,
    entry: string,
  ) {
    this.#modules = new EntryModules(server);
    this.supervisor = new Supervisor(host, entry, {
      expected: () => [...this.services.keys()].map(keyOf),
      onMessage: (message) => this.#receive(message),
      onReady: () => this.#onReady(),
      onDown: (error) => this.#onDown(error),
      onRested: () => this.#restartStores(),
    });
    this.client = new MainClient(
      (data) => this.supervisor.post({ type: 'main', data }),
      (message) => this.#takeForPages(message),
    );
  }

  /** The options of an entry's first interface hold. */
  add(service: Service, options: object, handle: object): RemoteBinding {
    if (this.services.size === 0) this.supervisor.options = options;
    if (this.#modules.renew(service.shapes.module.name)) {
      this.supervisor.stop();
      this.#restartStores();
    }
    this.services.set(service, handle);
    const binding = this.#bindingOf(service);
    binding.serve();
    return binding;
  }

  /** The link that a page means by this number, or else why it has none. */
  linkAt(page: Connection, epoch: number): Link | WireError {
    const ended = this.#lastEnded.get(page);
    if (ended && epoch <= ended.epoch) return ended.error;
    const isGiven = (): boolean => this.#direct().some((service) => page.grants.has(service));
    if (page.phase === 'closed' || (!this.#byPage.get(page)?.epoch && !isGiven())) {
      this.#lastEnded.set(page, { epoch, error: PROCESS_ENDED });
      return PROCESS_ENDED;
    }
    const link = this.#linkOf(page);
    link.epoch ??= epoch;
    if (link.epoch === epoch) return link;
    page.account.cutOff('it asked for a second link to one process');
    return DENIED;
  }

  /** For a side that has joined a link after its end, and so missed the word to read anew. */
  restartStoresFor(page: Connection): void {
    for (const service of this.#hasStaleStores ? [] : this.#direct())
      this.server.restartStores(service, [page]);
  }

  post(message: LinkMessage, ports: Port[]): void {
    // Word of a page must not overtake the calls that main has passed on for it.
    this.client.flush();
    this.supervisor.post(message, ports);
  }

  /** A window's own implementation in main comes before the process. */
  verdictsOn({ where, facts }: Connection): PageState['verdicts'] {
    const served = this.#direct().filter(({ bindings }) => !bindings.hasOwn(where));
    return Object.fromEntries(
      served.map((each) => [
        keyOf(each),
        each.access.allows(facts) || each.access.explainDenial(facts),
      ]),
    );
  }

  startFor(link: Link): boolean {
    if (!this.#direct().some((service) => link.page.mayCall(service))) return false;
    link.isInUse = true;
    this.supervisor.want();
    return true;
  }

  onEnd({ id, page, epoch }: Link, error: WireError): void {
    this.#links.delete(id);
    this.#byPage.delete(page);
    if (epoch) this.#lastEnded.set(page, { epoch, error });
  }

  #direct(): Service[] {
    return [...this.services.keys()].filter((service) => !goesThroughMain(service));
  }

  #linkOf(page: Connection): Link {
    if (this.#byPage.has(page)) return this.#byPage.get(page)!;
    const link = new Link(this, page);
    this.#links.set(link.id, link);
    this.#byPage.set(page, link);
    if (this.supervisor.isReady) link.open();
    return link;
  }

  #bindingOf(service: Service): RemoteBinding {
    if (this.#bindings.has(service)) return this.#bindings.get(service)!;
    const binding: RemoteBinding = new RemoteBinding(this.server, service, {
      directTo: goesThroughMain(service) ? undefined : this.id,
      start: () => this.supervisor.want(),
      call: (call, args) => this.#forward(call as Exchange, args),
      // Middleware may call on after a new `runIn`, and the state would then go to that one's binding.
      read: (call, args, found) =>
        (this.#bindings.get(service) === binding
          ? this.#forward(call as Exchange, args, found)
          : callBy(NO_PROCESS, (call as Exchange).route, args, {})) as never,
      post: (message) => this.client.post(message),
      release: () => this.#remove(service),
    });
    this.#bindings.set(service, binding);
    return binding;
  }

  #forward(exchange: Exchange, args: Encoded, read?: (reply: Received) => unknown): unknown {
    const { page, route } = exchange;
    // Middleware may call on after the interface has left.
    if (!this.services.has(route.service)) return callBy(NO_PROCESS, route, args, {});
    const link = this.#linkOf(page);
    link.isInUse = true;
    this.supervisor.want();
    const result = this.client.forward(exchange, link.id, args, read);
    link.endIfPageIsGone();
    if (page.phase === 'live' || route.member.kind !== 'sync') return result;
    // A departing page is given no result, and its next call waits for this one.
    return void (result as Promise<unknown>).catch(() => {});
  }

  /** The process ends with the last one. */
  #remove(service: Service): void {
    this.services.delete(service);
    this.#bindings.get(service)!.dropQueued();
    if (this.services.size === 0) {
      this.supervisor.stop();
      this.#modules.clear();
      this.#bindings.clear();
      return void (this.#hasStaleStores = false);
    }
    if (!service.isRegistered) {
      this.#bindings.delete(service);
      this.supervisor.post({ type: 'unregister', name: service.shapes.module.name });
    }
    for (const link of [...this.#links.values()]) link.tellState();
    this.supervisor.checkReady();
  }

  #receive(message: ToMain): void {
    if ('link' in message) this.#links.get(message.link)?.take(message);
    else if (message.type === 'main') this.client.receive(message.data);
    else if (message.type === 'serve') this.supervisor.post(this.#modules.describe(message.name));
    else if (message.type === 'trace') warn(message.line);
    else if (message.type === 'refused')
      this.#modules.tellOfRefusal(message.module, message.refusal);
  }

  #takeForPages(message: Received): void {
    const route = this.server.routes.get(message.route);
    if (route) this.#bindingOf(route.service).take(route, message, !this.supervisor.isReady);
  }

  /** Pages come first, so that they hear what main's waiting calls dispatch. */
  #onReady(): void {
    const links = [...this.#links.values()];
    for (const link of links) link.open();
    this.client.start();
    for (const link of links) link.endIfPageIsGone();
  }

  #onDown(error: WireError): void {
    this.#hasStaleStores = true;
    for (const binding of this.#bindings.values()) binding.forgetStates();
    this.client.failAll(error);
    for (const link of [...this.#links.values()]) link.end(error);
  }

  #restartStores(): void {
    if (!this.#hasStaleStores) return;
    this.#hasStaleStores = false;
    for (const binding of this.#bindings.values()) binding.restartStores();
  }
}
