// Keeps the server's connections in step with what main says of each page.
import type { Facts } from '../access/facts.js';
import {
  afterReading,
  attachPort,
  MAIN_ID,
  noAnswer,
  receive,
  type Account,
  type Connection,
  type LinkMessage,
  type PageState,
  type ParentPort,
  type Port,
  type Sender,
  type Server,
} from '../server/index.js';
import { CALL, PRELOAD_SIDE, type Received } from '../wire/messages.js';
import type { PortMessage } from '../wire/packets.js';

/** For what a page that has gone has put on its port, and this process has not read yet. */
const DRAIN_MS = 200;
/** A page's account outlasts its link, so that a new hello refills nothing. */
const ACCOUNT_KEPT_MS = 2000;
const NO_ROUTE = -1;
/** Stands among the verdicts of main's own connection. */
export const IS_MAIN = 'main';

const factsOf = (url: string, origin: string, conditions: PageState['verdicts']): Facts => ({
  url,
  origin,
  isMainFrame: false,
  roles: [],
  scopes: [],
  conditions,
});

export class Links {
  readonly #byId = new Map<number, Connection>();
  readonly #accounts = new Map<number, Account>();
  readonly #main: Sender;

  constructor(
    private readonly server: Server,
    private readonly parent: ParentPort,
  ) {
    const where = { pageId: MAIN_ID, traceName: 'main' };
    const connection = server.connect(where, factsOf('', '', { [IS_MAIN]: true }));
    connection.downlink.attach(PRELOAD_SIDE, {
      postMessage: (data) => parent.postMessage({ type: 'main', data }),
      close() {},
    });
    this.#main = { connection, side: PRELOAD_SIDE, takeCaller: (call) => this.#takeCaller(call) };
  }

  receiveFromMain(data: PortMessage): void {
    receive(this.server, this.#main, 'port', data, noAnswer);
  }

  receive(message: LinkMessage, [port]: Port[]): void {
    const { link } = message;
    if (message.type === 'state') return this.#setState(link, message.state);
    const connection = this.#byId.get(link);
    if (!connection) return port?.close();
    if (message.type === 'skip')
      return message.runs.forEach((run) => connection.order.skip(...run));
    const sender = { connection, side: message.side };
    if (message.type === 'port') return void attachPort(this.server, sender, port!);
    const { way, packet, request } = message;
    const answer = (reply?: unknown): void =>
      this.parent.postMessage({ type: 'answer', link, request, reply });
    receive(this.server, sender, way, packet, answer);
  }

  /** Every link is granted all that is served, since main's verdicts decide. */
  modulesChanged(): void {
    for (const page of this.#byId.values()) {
      page.dropUnregistered();
      page.grants.given = this.server.services;
    }
  }

  tellOfCutOff(page: Connection, reason: string): void {
    for (const [link, each] of this.#byId)
      if (each === page) this.parent.postMessage({ type: 'cutOff', link, reason });
  }

  #takeCaller(call: Received): Connection | undefined {
    const link = call.leaves[call.start];
    if (call.type !== CALL || typeof link !== 'number') return undefined;
    call.start++;
    // It must not pass for a call of main's own.
    if (!this.#byId.has(link)) call.route = NO_ROUTE;
    return this.#byId.get(link);
  }

  #setState(link: number, state: PageState): void {
    const known = this.#byId.get(link);
    const facts = factsOf(state.url ?? known?.facts.url ?? '', state.origin, state.verdicts);
    const page = known ?? this.#open(link, state, facts);
    page.account.heldElsewhere = state.heldElsewhere;
    this.server.setFacts(page, facts);
    if (state.phase !== 'live') this.server.disconnect(page, 'departing');
    if (state.phase === 'closed') afterReading(DRAIN_MS, () => this.#close(link, page));
  }

  #open(link: number, { pageId, traceName }: PageState, facts: Facts): Connection {
    const page = this.server.connect({ pageId, traceName }, facts, this.#accounts.get(pageId));
    const { account } = page;
    page.grants.given = this.server.services;
    this.#accounts.set(pageId, account);
    this.#byId.set(link, page);
    let reported = 0;
    page.watchers.add(() => {
      if (account.heldBytes === reported) return;
      reported = account.heldBytes;
      this.parent.postMessage({ type: 'held', link, bytes: reported });
    });
    return page;
  }

  #close(link: number, page: Connection): void {
    if (!this.#byId.delete(link)) return;
    this.server.disconnect(page, 'closed');
    this.#dropAccountLater(page);
  }

  #dropAccountLater(page: Connection): void {
    const { pageId } = page.where;
    setTimeout(() => {
      if (!this.server.isClosed(pageId)) return;
      if (page.account.pending > 0) this.#dropAccountLater(page);
      else this.#accounts.delete(pageId);
    }, ACCOUNT_KEPT_MS).unref?.();
  }
}
