// Windows, the documents that they show, and what those documents' scripts do.
import { grant, setRoles, withOptions } from 'eipc/main';
import { MemoryContents } from '../../lib/testing/memory-host.js';
import { Preload } from './adapter.js';
import { Realm } from './scheduler.js';
import { ASKED, urlOf } from './schema.js';
import { Timeline } from './timeline.js';

const storeOf = (given, key) => (key ? given.doc(key) : given.store);

export class Window {
  contents = new MemoryContents();
  hasRole = false;
  page;

  constructor(readonly sim) {}

  setRole(hasRole) {
    this.hasRole = hasRole;
    // A page that has gone loses a role too, but gains none.
    for (const page of this.sim.pages.filter(({ window }) => window === this))
      page.learn({ hasRole: hasRole && (page.isLive || page.facts.hasRole) });
    setRoles(this.contents, hasRole ? ['staff'] : []);
    // The grant of the origin comes and goes with the role, so that one rule describes both.
    if (hasRole) this.revoke ??= grant('servers', 'app://main', this.contents);
    else this.revoke = this.revoke?.();
  }

  /** In main. The new page's preload has yet to run. */
  navigate(path) {
    const { contents, sim } = this;
    const frame = contents.mainFrame;
    this.page?.leave();
    this.page = new Page(sim, this, path);
    const url = urlOf(path, this.page);
    Object.assign(frame, { url, origin: url.slice(0, url.lastIndexOf('/')) });
    contents.emit('did-frame-navigate', {}, url, 200, 'OK', true, frame.processId, frame.routingId);
    return this.page;
  }

  crash() {
    this.page?.leave();
    this.contents.emit('render-process-gone');
  }

  close() {
    this.page?.leave();
    this.contents.destroy();
  }
}

class Page {
  isLive = true;
  /** By side, interface and kind. */
  listeners = new Map();
  books = new Map();
  #pushesUnderWay = 0;

  constructor(sim, window, path) {
    const { scheduler, host, app } = sim;
    Object.assign(this, { sim, window, path, id: sim.pages.length });
    sim.pages.push(this);
    this.realm = Object.assign(new Realm(`page ${this.id}`), { page: this });
    this.ipc = host.ipcOf(this.realm, window.contents);
    const timelines = () =>
      new Map([...app.apis, ASKED].map((api) => [api, new Timeline(scheduler, false)]));
    /** By interface: whether it passes the validator as main sees it, may hear, and is at a fit URL. */
    Object.assign(this, { passes: timelines(), hears: timelines(), isAtFitUrl: timelines() });
    this.learn({ path, hasRole: window.hasRole, hasFlag: sim.hasFlag });
  }

  get isCutOff() {
    return [...this.books.values()].some((accounts) => [...accounts].some((each) => each.isCutOff));
  }

  /** A process that cuts a page off may be ended before main has heard of that. */
  get isCutOffInMain() {
    return [...(this.books.get(this.sim.host.main) ?? [])].some((each) => each.isCutOff);
  }

  /** Whether eipc still owes it what the manual promises. */
  get isInGoodStanding() {
    return this.isLive && !this.isForger && !this.isCutOff;
  }

  /** For what main knows of it. */
  learn(news) {
    this.facts = { ...this.facts, ...news };
    for (const [api, passes] of this.passes) {
      passes.set(api.allows(this.facts));
      this.hears.get(api).set(passes.value && this.isLive);
      this.isAtFitUrl.get(api).set(api.allows({ path: this.path, hasRole: true, hasFlag: true }));
    }
  }

  /** Whether neither main nor the page itself has had a reason to deny it since then. */
  hasHadAccess(api, tick) {
    return this.hears.get(api).alwaysSince(tick) && this.isAtFitUrl.get(api).alwaysSince(tick);
  }

  load() {
    this.preload = new Preload(this.sim, this);
  }

  leave() {
    if (!this.isLive) return;
    // Electron tells main of a page's pushState before it tells of the page's end.
    if (this.#pushesUnderWay > 0) this.ipc.flush();
    Object.assign(this, { isLive: false, leftAt: this.sim.scheduler.now });
    this.learn({});
    this.sim.scheduler.enter(this.realm, () => this.sim.host.end(this.realm));
  }

  setFrozen(isFrozen) {
    this.isFrozen = this.realm.ignoresPorts = isFrozen;
    this.preload.setFrozen(isFrozen);
  }

  pushState(path) {
    const { contents } = this.window;
    const { mainFrame: frame } = contents;
    this.path = path;
    this.learn({});
    globalThis.location.href += '+';
    this.#pushesUnderWay++;
    this.ipc.inStep(() => {
      this.#pushesUnderWay--;
      frame.url = urlOf(path, this);
      this.learn({ path });
      contents.emit('did-navigate-in-page', {}, frame.url, true, frame.processId, frame.routingId);
    });
  }

  /** The record of a call, and the mark of its argument. `plan` tells the implementation what to do. */
  newCall(side, api, kind, plan) {
    const { scheduler, marks, host } = this.sim;
    const knownAsOf = scheduler.knownAsOf(this.realm, host.main);
    const call = { ...plan, kind, api, side, page: this, madeAt: scheduler.tick, knownAsOf };
    return marks.create(call, plan.bytes);
  }

  call(side, api, kind, plan) {
    const given = this.preload.connect(side, api);
    if (!given) return this.sim.reach('an interface that the page was not given');
    const call = this.newCall(side, api, kind, plan);
    call.controller = new AbortController();
    const target = withOptions(given, { signal: call.controller.signal, timeout: plan.timeout });
    const ways = {
      method: () => target.method(call.text),
      stream: () => this.#readAll(call, target.stream(call.text)),
      read: () =>
        storeOf(target, plan.key)
          .getState()
          .then(({ text }) => text),
    };
    const blockingWays = {
      sync: () => target.sync(call.text),
      syncRead: () => storeOf(target, plan.key).getStateSync().text,
    };
    if (kind in ways) this.sim.follow(call, ways[kind]);
    else this.sim.followBlocking(call, blockingWays[kind]);
  }

  /** Adds a listener, or takes away the one that is there. */
  toggleListener(side, api, kind, storeKey) {
    const { sim, listeners } = this;
    const key = `${side} ${api.name} ${kind} ${storeKey}`;
    const given = this.preload.connect(side, api);
    if (listeners.has(key)) {
      listeners.get(key).stop();
      return void listeners.delete(key);
    }
    if (!given) return;
    const listener = {
      page: this,
      side,
      api,
      kind,
      key: storeKey,
      since: sim.scheduler.tick,
      heard: [],
    };
    const hear = (text) => {
      sim.emit('heard', listener, sim.marks.of(text));
      listener.heard.push(sim.marks.of(text));
    };
    listeners.set(key, listener);
    sim.emit('listening', listener);
    if (kind === 'state')
      listener.stop = storeOf(given, storeKey).subscribe(({ text }) => hear(text));
    else listener.stop = given[kind === 'event' ? 'onEvent' : 'onQueued'](hear);
  }

  implement(side, holds) {
    const { sim } = this;
    const question = (text) => {
      const call = sim.marks.of(text);
      call.reply = sim.marks.create({ kind: 'answer', api: ASKED, from: this });
      return holds ? sim.hold().then(() => call.reply.text) : call.reply.text;
    };
    this.preload.connect(side, ASKED)?.setImplementation({ question });
  }

  async #readAll(call, stream) {
    call.items = [];
    for await (const text of stream) call.items.push(this.sim.marks.of(text));
  }
}
