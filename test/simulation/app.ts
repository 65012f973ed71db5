// The app's own code in main and in its utility processes. It uses only eipc's public API.
import { EipcError, grant, registerSchema, unregisterSchema } from 'eipc/main';
import { serve } from 'eipc/utility';
import { asEntryOf } from './adapter.js';
import { ASKED, INTERFACES, KEYS, mayRead, NOTES, pageIdIn, SOURCES } from './schema.js';
import { Timeline } from './timeline.js';

/** Makes a patch smaller than the state. */
const FILLER = 'filler '.repeat(40);
const START_MS = { slow: 3000, stuck: 12_000 };
const MIDDLEWARE_MS = 100;

const sleep = (ms) => new Promise((resolve) => setTimeout(resolve, ms));

/** One interface, as one realm implements it. */
class Implementation {
  constructor(sim, api, served) {
    Object.assign(this, { sim, api, realm: sim.scheduler.realm, setAt: sim.scheduler.tick });
    this.states = new Map(KEYS.map((key) => [key, this.#mark('state', 0, { key })]));
    this.updatedKeys = new Set();
    this.dispatcher = served.setImplementation(this);
  }

  method(text, note) {
    const call = this.#start(text, note);
    const finish = () => {
      if (call.echoes) call.echo = this.dispatch('event');
      this.sim.emit('finished', call);
      call.reply = this.#mark('reply', call.replyBytes, { page: call.page });
      if (call.throws) throw new EipcError('OWN', call.reply.text);
      return call.reply.text;
    };
    return call.holds ? this.sim.hold().then(finish) : finish();
  }

  sync(text, note) {
    return this.method(text, note);
  }

  /** Not a generator, whose first line would run too late and whose `finally` might never. */
  stream(text, note) {
    const call = this.#start(text, note);
    let sent = 0;
    let working;
    const end = async () => {
      await working;
      this.sim.emit('finished', call);
      return { done: true };
    };
    const next = async () => {
      if (call.holds && sent === 1) await (working = this.sim.hold());
      if (sent === call.length) return end();
      const item = this.#mark('item', call.replyBytes, { page: call.page, index: sent++ });
      return { value: item.text };
    };
    return { [Symbol.asyncIterator]: () => ({ next, return: end }) };
  }

  getInitialStoreState(call) {
    return this.getInitialDocState(undefined, call);
  }

  watchDoc(key, { signal }) {
    this.sim.emit('watching', { by: this, key, signal });
  }

  getInitialDocState(key, { url }) {
    const { sim, api, realm } = this;
    sim.emit('read', { api, page: sim.pages[pageIdIn(url)] });
    if (realm.process?.temper === 'dies when read') realm.process.die(1);
    return { text: this.states.get(key).text, filler: FILLER };
  }

  dispatch(kind, bytes = 0) {
    const event = this.#mark(kind, bytes);
    this.sim.emit('dispatched', event);
    this.dispatcher[kind === 'event' ? 'dispatchEvent' : 'dispatchQueued'](event.text);
    return event;
  }

  /** What an entry sends as it starts is there before main has told it of any page. */
  greet() {
    if (this.api.place !== this.realm.process.entry || this.realm.process.isKilled) return;
    this.dispatch('queued');
    this.update();
  }

  update(key) {
    const { text } = this.#change(key);
    const [name, ...args] = key ? ['Doc', key] : ['Store'];
    if (this.updatedKeys.has(key))
      this.dispatcher[`edit${name}Store`](...args, (state) => void (state.text = text));
    else this.dispatcher[`update${name}Store`](...args, { text, filler: FILLER });
    this.updatedKeys.add(key);
  }

  /** As for a file that has changed on disk. */
  drop(key) {
    this.#change(key);
    this.updatedKeys.delete(key);
    this.dispatcher.dropDocStore(key);
  }

  #change(key) {
    return this.states.set(key, this.#mark('state', 0, { key })).get(key);
  }

  #start(text, note) {
    const call = this.sim.marks.of(text);
    if (this.api.takesPath && call.page) this.sim.emit('given a path', call, note);
    if (!this.api.hasMiddleware || this.realm.process) this.sim.emit('entered', call);
    this.sim.emit('started', call);
    return call;
  }

  #mark(kind, bytes, more) {
    const { sim, api } = this;
    return sim.marks.create({ kind, api, by: this, madeAt: sim.scheduler.tick, ...more }, bytes);
  }
}

export class App {
  /** By name. `isWell` is false from a death until main has heard of it, and while a start is stuck. */
  entries = {};
  modules = {};

  constructor(sim, { interfaces, limits }) {
    this.sim = sim;
    for (const name of ['a', 'b'])
      this.entries[name] = { temper: 'sound', runs: [], isWell: new Timeline(sim.scheduler, true) };
    for (const [name, source] of Object.entries(SOURCES)) {
      const middleware = name === 'Wrapped' ? this.#middleware : [];
      const onRefused = (refusal) => void sim.emit('refused', refusal, name);
      const options = { limits, middleware, onRefused };
      this.modules[name] = registerSchema({ source }, options);
    }
    this.revoke = grant('notes', NOTES);
    this.apis = interfaces.map(([name]) => ({ name, ...INTERFACES[name] }));
    this.apis.forEach((api, at) => this.move(api, interfaces[at][1]));
    sim.on('forked', this.#launch);
    for (const event of ['died', 'exited']) sim.on(event, this.#judge);
  }

  /** `place` is main, an entry's name, or nowhere. */
  move(api, place) {
    const served = this.modules[api.module][api.name];
    if (place === 'nowhere') (api.handle ?? api.inMain?.dispatcher)?.dispose();
    api.isDirect = place in this.entries && !api.isForwarded;
    Object.assign(api, { place, hasMoved: 'place' in api, movedAt: this.sim.scheduler.tick });
    api.inMain = place === 'main' ? new Implementation(this.sim, api, served) : undefined;
    api.handle = place in this.entries ? served.runIn(place) : undefined;
  }

  /** The process of this entry that main has not given up. */
  processOf(place) {
    return this.entries[place]?.runs.findLast((run) => !run.realm.isOver && !run.isKilled);
  }

  implementationOf(api) {
    return api.inMain ?? this.processOf(api.place)?.implementations?.get(api);
  }

  /** Main's own call: of a utility process, or of a page's [MainAPI]. */
  call(api, page) {
    const { sim } = this;
    const kind = page ? 'question' : 'method';
    const call = sim.marks.create({ kind, api, asked: page, madeAt: sim.scheduler.tick });
    const target = page ? this.modules[ASKED.module].Asked.for(page.window.contents) : undefined;
    sim.follow(call, () => (target ?? api.handle.methods)[kind](call.text));
  }

  stop() {
    Object.values(this.modules).forEach(unregisterSchema);
    this.revoke();
  }

  #middleware = ({ member, url, args: [text] }, next) => {
    if (member === 'doc' && !mayRead(INTERFACES.Audited, text, pageIdIn(url)))
      throw new EipcError('NOT_YOURS', 'This key is not for this page.');
    if (text === 'y') return sleep(MIDDLEWARE_MS).then(next);
    const call = text && this.sim.marks.of(text);
    if (call) this.sim.emit('entered', call);
    return call?.dawdles ? sleep(MIDDLEWARE_MS).then(next) : next();
  };

  #launch = (process) => {
    const { scheduler } = this.sim;
    const entry = this.entries[process.entry];
    entry.runs.push(process);
    process.temper = entry.temper;
    process.once('exit', () => (process.hasExited = true));
    this.#judge(process);
    scheduler.send(scheduler.pipe(process.realm), undefined, () => void this.#runEntry(process));
  };

  async #runEntry(process) {
    if (process.temper === 'fails to start') return process.die(1);
    const names = Object.keys(SOURCES);
    const served = await Promise.all(names.map((name) => asEntryOf(process, () => serve(name))));
    if (process.temper in START_MS) await sleep(START_MS[process.temper]);
    const implement = (api) =>
      new Implementation(this.sim, api, served[names.indexOf(api.module)][api.name]);
    process.implementations = new Map(this.apis.map((api) => [api, implement(api)]));
    if (this.sim.run.greets) for (const each of process.implementations.values()) each.greet();
    // Main may give up on it while its word is still on the way.
    if (process.temper === 'stuck') await sleep(1000);
    process.hasStarted = true;
    this.#judge(process);
  }

  #judge = (process) => {
    const { runs, isWell } = this.entries[process.entry];
    const isUnwell = ({ realm, hasExited, temper, hasStarted }) =>
      realm.isOver ? !hasExited : temper === 'stuck' && !hasStarted;
    isWell.set(!runs.some(isUnwell));
  };
}
