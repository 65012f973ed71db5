// One run: an app, its steps, and an ending in which everything must come to rest.
import { EventEmitter } from 'node:events';
import { format } from 'node:util';
import { isForwarding, startServer, watchAccounts } from './adapter.js';
import { App } from './app.js';
import { CHECKS } from './checks/index.js';
import { Marks } from './marks.js';
import { Scheduler } from './scheduler.js';
import { KEYS } from './schema.js';
import { openWindow, STEPS } from './steps.js';
import { SimulatedHost } from './transports.js';

/** Longer than any timeout of eipc's. */
const REST_MS = 35_000;

function randomFrom(seed) {
  let state = seed;
  return (count) => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return (state >>> 16) % count;
  };
}

/** The checks listen to its events, and call `expect`. */
class Simulation extends EventEmitter {
  scheduler = new Scheduler((...args) => this.emit(...args));
  host = new SimulatedHost(this.scheduler);
  marks = new Marks();
  windows = [];
  pages = [];
  calls = [];
  /** The last tick after which no message was under way. */
  calmAt = 0;
  failure;
  #held = [];
  #isEnding = false;

  constructor(run, { reached = new Set(), only, log }) {
    super();
    Object.assign(this, { run, reached, only, log, limits: run.limits });
    this.pick = randomFrom(run.shuffle);
    this.setMaxListeners(0);
    this.on('sent', (message) => {
      message.marked = this.marks.in(message.data);
      // So goes a call of a direct interface too, if it was sent to main before the page knew better.
      if (isForwarding(message.data))
        for (const { mark } of message.marked) mark.isForwarded = true;
    });
    this.on('ran', () => {
      if (!this.scheduler.isCalm) return;
      this.calmAt = this.scheduler.tick;
      this.emit('calm');
    });
  }

  /** It does not throw, since eipc would take that for the app's own error. */
  expect(rule, holds, describe) {
    this.reach(`rule ${rule}`);
    if (!holds && (this.only ?? rule) === rule)
      this.failure ??= new Error(`${rule}: ${describe()} (at ${this.scheduler.now} ms)`);
  }

  crash(error) {
    this.failure ??= error;
  }

  reach(what) {
    this.reached.add(what);
  }

  setFlag(hasFlag) {
    globalThis.simulatedFlag = this.hasFlag = hasFlag;
    for (const page of this.pages) page.learn({ hasFlag });
  }

  /** For an implementation that takes its time, and ignores its signal. */
  hold() {
    const { realm } = this.scheduler;
    if (this.#isEnding) return Promise.resolve();
    return new Promise((resolve) => this.#held.push({ realm, resolve }));
  }

  release(which) {
    const free = this.#held.filter(({ realm }) => !realm.isBlocked);
    const held = free[which % free.length];
    this.#held = this.#held.filter((each) => each !== held);
    return Boolean(held) && this.scheduler.run(held.realm, held.resolve);
  }

  follow(call, make) {
    const settle = this.#open(call);
    new Promise((resolve) => resolve(make())).then(
      (value) => settle({ value }),
      (error) => settle({ error }),
    );
  }

  followBlocking(call, make) {
    call.page.preload.blocking(make, this.#open(call));
  }

  wait(ms, then = 'all') {
    return this.#deliver(then).then(() => this.scheduler.advance(ms, () => this.#deliver(then)));
  }

  async play() {
    this.setFlag(true);
    await this.scheduler.run(this.host.main, () => {
      this.server = startServer(this.host);
      this.app = new App(this, this.run);
    });
    for (const check of CHECKS) check(this);
    for (const window of [0, 1]) await openWindow(this, { window, hasRole: true });
    for (const step of this.run.steps) if (!this.failure) await this.#take(step);
    if (!this.failure) await this.#end();
  }

  #open(call) {
    this.calls.push(call);
    this.emit('called', call);
    return (outcome) => {
      call.outcome = outcome;
      this.emit('settled', call);
    };
  }

  #deliver(then) {
    if (then === 'all') return this.scheduler.deliver(Infinity, this.pick);
    return this.scheduler.deliver(then === 'none' ? 0 : then % 10, randomFrom(then));
  }

  async #take({ do: name, ...step }) {
    const { apis } = this.app;
    this.log?.(`== ${name} ${JSON.stringify(step)}`);
    const api = apis[step.api % apis.length];
    if ((await STEPS[name].take(this, { ...step, api })) !== false) this.reach(`step ${name}`);
    await this.#deliver(step.then);
    this.emit('stepped');
  }

  async #rest(stage) {
    await this.wait(REST_MS);
    this.log?.(`== ${stage}`);
    this.emit('stepped');
    this.emit(stage);
  }

  async #end() {
    const { app, scheduler, host } = this;
    const forEachApi = async (step) => {
      for (const api of app.apis.keys()) await this.#take({ api, then: 'all', ...step });
    };
    this.log?.('== the ending');
    this.#isEnding = true;
    await STEPS.lag.take(this, { way: 'none' });
    for (const { realm } of this.pages) realm.ignoresPorts = false;
    for (const entry of Object.values(app.entries)) entry.temper = 'sound';
    for (const run of Object.values(app.entries).flatMap(({ runs }) => runs))
      if (run.temper === 'dies when read') run.temper = 'sound';
    for (const { realm, resolve } of this.#held.splice(0)) scheduler.after(1, realm, resolve);
    await this.#rest('rested');

    await forEachApi({ do: 'callFromMain' });
    await this.wait(REST_MS);
    for (const key of KEYS) await forEachApi({ do: 'update', key });
    await this.#rest('updated');

    // A fresh page with every right hears whatever is still queued.
    await scheduler.run(host.main, () => {
      this.windows.splice(0).forEach((window) => window.close());
      this.setFlag(true);
    });
    await openWindow(this, { window: 0, hasRole: true });
    await forEachApi({ do: 'listen', window: 0, side: 'page', kind: 'queued' });
    await this.#rest('drained');

    await scheduler.run(host.main, () => this.windows[0].close());
    await this.#rest('closed');
  }
}

/** Throws the first failure. `only` names the one rule to check, and `log` gets each message. */
export async function simulate(run, options = {}) {
  const sim = new Simulation(run, options);
  const { warn } = console;
  const crash = (error) => sim.crash(error);
  const undo = [sim.scheduler.install(), watchAccounts(sim)];
  console.warn = (...parts) => sim.emit('logged', format(...parts));
  globalThis.location = { href: '' };
  globalThis.reportError = (error) => sim.emit('reported', error);
  process.on('unhandledRejection', crash);
  try {
    await sim.play();
  } finally {
    sim.removeAllListeners();
    await sim.scheduler.run(sim.host.main, () => sim.app?.stop()).catch(crash);
    process.off('unhandledRejection', crash);
    for (const name of ['location', 'reportError', 'simulatedFlag']) delete globalThis[name];
    console.warn = warn;
    for (const each of undo) each();
  }
  if (sim.failure) throw sim.failure;
}
