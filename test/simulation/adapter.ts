// All that the simulation knows of the server's and the wire's internals.
import { createConnector } from '../../lib/client/connector.js';
import { Interfaces } from '../../lib/client/interfaces.js';
import { startHub } from '../../lib/main/hub.js';
import { Session } from '../../lib/preload/session.js';
import { Server, TEST_PARENT } from '../../lib/server/index.js';
import * as wire from '../../lib/wire/messages.js';
import { UNNUMBERED } from '../../lib/wire/order.js';
import { numberOf, pack, unpack } from '../../lib/wire/packets.js';
import { MB } from './marks.js';
import { pageIdIn } from './schema.js';

const SIDES = { preload: wire.PRELOAD_SIDE, page: wire.PAGE_SIDE };
const WOULD_BLOCK = new Error('The page would block here.');
/** Far above the ids that a client gives out in one run. */
const FORGED_IDS = 1_000_000;

export const startServer = (host) => startHub(host).server;

/** Gives each page its `books`: by realm, the accounts that a server there keeps for it. */
export function watchAccounts({ pages, scheduler }) {
  const { connect } = Server.prototype;
  Server.prototype.connect = function (...args) {
    const connection = connect.apply(this, args);
    const { realm } = scheduler;
    const books = pages[pageIdIn(connection.facts.url)]?.books;
    books?.set(realm, (books.get(realm) ?? new Set()).add(connection.account));
    return connection;
  };
  return () => (Server.prototype.connect = connect);
}

/** What still counts once all has been read: copies for a sync call, and what awaits a receipt. */
export const idleBytes = ({ maxHeldBytes }) =>
  Math.min(maxHeldBytes / 4, 64 * MB) + 2 * Math.min(maxHeldBytes / 16, 4 * MB);

/** A server tells another of its book only once that has changed by this much. */
export const untoldBytes = ({ maxHeldBytes }) => maxHeldBytes / 16;

/** Whether main sends this to a process as its own client, rather than passing it on unread. */
export const isForwarding = (data) => data?.type === 'main';

export const isCutOffNotice = ({ reason }) => reason.includes('cut off');

/** What the server logs when its own code has thrown. */
export const isInternalFault = (line) => line.includes('could not be handled');

/** `serve` must be called before `start` returns. */
export function asEntryOf(process, start) {
  globalThis[TEST_PARENT] = process.parentPort;
  return start();
}

/** eipc's preload in one document, with the clients of both its sides. */
export class Preload {
  #session;
  #clients = {};
  #connectors = {};
  /** By side: how it last spoke to main. A forger can read all of this. */
  #taps = {};
  #lastNumber = 0;
  #isSecondRun = false;

  constructor(sim, page) {
    Object.assign(this, { sim, page, ipc: page.ipc });
    const { scheduler, host } = sim;
    this.#session = new Session(this.#tapped(page.ipc), host.openChannel, () => '');
    const [own, bridged] = [SIDES.preload, SIDES.page].map((side) => this.#session.linkFor(side));
    this.#clients.preload = new Interfaces(own, [...bridged.modules, ...own.modules]);
    const news = scheduler.pipe(page.realm);
    page.window.contents.mainFrame.send = (_, side) =>
      scheduler.send(news, undefined, () => this.#session.modulesChanged(side));
  }

  /** Undefined for an interface that this side has not been given. */
  connect(side, { module, name }) {
    this.#connectors[side] ??= createConnector(() => this.#interfaces(side));
    return this.#connectors[side](module, { absent: 'undefined' })[name];
  }

  /**
   * One thread cannot block and let the others run. So `call` runs twice: first up to its
   * `sendSync`, which sends and throws, and again once that is answered. A client takes back the
   * number of a packet whose send has thrown, so the second run picks up where the first stopped.
   */
  blocking(call, settle) {
    const { ipc } = this;
    const attempt = (onSync) => {
      ipc.onSendSync = (channel, args) =>
        channel === wire.SYNC_CHANNEL ? onSync(channel, args) : ipc.askAtOnce(channel, args);
      try {
        settle({ value: call() });
      } catch (error) {
        if (!this.page.realm.isBlocked) settle({ error });
      } finally {
        ipc.onSendSync = undefined;
        this.#isSecondRun = false;
      }
    };
    attempt((channel, args) => {
      const [identity, first] = args;
      ipc.block(channel, args, (answer) => {
        // The second run may send an empty notice first. That and the call then swap numbers.
        this.#isSecondRun = true;
        attempt((_, [, second]) => {
          this.#isSecondRun = false;
          const isSwapped = numberOf(second) !== numberOf(first);
          if (isSwapped) ipc.send(wire.NOTICE_CHANNEL, identity, pack(numberOf(second), 0, []));
          return answer;
        });
      });
      throw WOULD_BLOCK;
    });
  }

  setFrozen(isFrozen) {
    this.#session.setFrozen(isFrozen);
  }

  /** What a forger has to work with, for one call of its own making. */
  toolsFor(call) {
    const { side, api, text } = call;
    const { router } = this.#interfaces(side).client;
    const routes = [...this.sim.server.routes.values()];
    const routeOf = (name) =>
      routes.find((each) => each.service.model.name === api.name && each.member.name === name).id;
    const id = FORGED_IDS + 2 * call.id + SIDES[side];
    const message = {
      type: wire.CALL,
      id,
      route: routeOf('method'),
      body: wire.plainBody(null, text, ...(api.takesPath ? ['a'] : [])),
    };
    const other = this.sim.pages.findLast(({ window }) => window !== this.page.window).preload;
    router.main.open();
    return {
      ...this.#taps[side],
      sim: this.sim,
      ipc: this.ipc,
      call,
      message,
      router,
      routeOf,
      lastNumber: this.#lastNumber,
      stolenIdentity: other.#taps[side]?.identity,
    };
  }

  #interfaces(side) {
    if (this.#clients[side]) return this.#clients[side];
    this.#clients[side] = new Interfaces(this.#session.linkFor(SIDES[side]));
    this.#clients[side].client.router.main.open();
    return this.#clients[side];
  }

  #tapped(ipc) {
    const count = (identity, packet) => {
      if (identity?.length === 2 && Array.isArray(packet))
        this.#lastNumber = Math.max(this.#lastNumber, numberOf(packet));
    };
    const counting =
      (method) =>
      (channel, ...args) => {
        count(...args);
        if (method === 'send' && this.#isSecondRun) return;
        return ipc[method](channel, ...args);
      };
    const postMessage = (channel, identity, [sent]) => {
      const side = identity[1] === SIDES.page ? 'page' : 'preload';
      const port = sent.other;
      const post = port.postMessage.bind(port);
      port.inbox.side = side;
      port.postMessage = (packet) => (count(identity, packet), post(packet));
      if (identity.length === 2) this.#taps[side] = { identity, post };
      ipc.postMessage(channel, identity, [sent]);
    };
    const [send, sendSync, invoke] = ['send', 'sendSync', 'invoke'].map(counting);
    return { send, sendSync, invoke, postMessage };
  }
}

/** Gives what the page can tell of the answer. */
const invoke = (ipc, identity, message) =>
  ipc.invoke(wire.CALL_CHANNEL, identity, pack(UNNUMBERED, 0, [message])).then(
    (reply) => JSON.stringify(reply && unpack(reply).map(({ leaves, start }) => leaves[start])),
    () => 'a rejection',
  );

/** What no client can send, so the page must be cut off for it. */
export const MALFORMED = {
  'no packet at all': ({ post }) => post({ not: 'a packet' }),
  'a call with junk after it': ({ post, message }) =>
    post([...pack(UNNUMBERED, 0, [message]), 'junk']),
  'a heavy notice': ({ router, routeOf, message }) =>
    router.of(message.route).notify({ ...message, type: wire.WATCH, route: routeOf('store') }),
  'many LISTENs in one packet': ({ router, routeOf }) => {
    const listen = wire.memberMessage(wire.LISTEN, routeOf('queued'), wire.plainBody(true));
    router.of(listen.route).notify(...Array.from({ length: 10 }, (_, id) => ({ ...listen, id })));
  },
};

export const FORGERIES = {
  'a call that skips the client': ({ router, message }) => router.of(message.route).post(message),
  'a call to main, wherever it belongs': ({ router, message }) => router.main.post(message),
  "a call with another page's token": ({ ipc, stolenIdentity, message }) =>
    stolenIdentity && invoke(ipc, stolenIdentity, message),
  'a call before its turn': ({ post, lastNumber, call, message }) =>
    post(pack(lastNumber + 2 + call.length + call.nth, 0, [message])),
  'a claim to have read everything': ({ post, call }) => {
    post(pack(UNNUMBERED, FORGED_IDS, []));
    post(call.nth);
  },
  'a second hello': ({ ipc }) => ipc.sendSync(wire.HELLO_CHANNEL, wire.PROTOCOL),
  'a probe for routes': async ({ sim, ipc, identity, call, message }) => {
    const unknown = { ...message, id: message.id + FORGED_IDS, route: 9999, body: wire.NO_BODY };
    const answers = await Promise.all(
      [message, unknown].map((each) => invoke(ipc, identity, each)),
    );
    sim.emit('probed', call, answers);
  },
  ...MALFORMED,
};
