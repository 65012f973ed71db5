// Decides what runs next, and what time it is. Nothing here knows of eipc.
import { AsyncLocalStorage } from 'node:async_hooks';

/** Well under eipc's own timeouts, so only a receiver that does not read can run into those. */
const MAX_DELAY_MS = 300;
const MAX_TASKS = 100_000;

const realms = new AsyncLocalStorage();
const microtasks = () => new Promise((resolve) => setImmediate(resolve));

/** One thread: main, one run of a utility process, or one document. */
export class Realm {
  isOver = false;
  isBlocked = false;

  constructor(readonly name) {}
}

/** Keeps its own order, and none with any other pipe. */
class Pipe {
  messages = [];

  constructor(
    public to,
    readonly isRead,
  ) {}

  get isReady() {
    return this.messages.length > 0 && !this.to.isBlocked && this.isRead();
  }
}

export class Scheduler {
  /** In milliseconds. It stands still while tasks run. */
  now = 0;
  /** Counts tasks, so it tells apart what happens in one millisecond. */
  tick = 0;
  /** Such a message takes as long as it may, and so does all that is behind it in its pipe. */
  isSlow = () => false;
  #pipes = new Set();
  #timers = new Set();
  #arriving;

  constructor(readonly emit) {}

  /** The realm whose code is running, also after an `await`. */
  get realm() {
    return realms.getStore();
  }

  /** Each message that has been sent and not read, with its pipe. */
  get underWay() {
    return [...this.#pipes].flatMap((pipe) => (pipe.to.isOver ? [] : pipe.messages));
  }

  get isCalm() {
    for (const { messages, to } of this.#pipes) if (messages.length > 0 && !to.isOver) return false;
    return true;
  }

  /** Replaces the clocks and timers, and gives the function that puts them back. */
  install() {
    const { setTimeout, setInterval, clearTimeout, clearInterval } = globalThis;
    const { now } = Date;
    const start = now();
    const clear = (timer) => void this.#timers.delete(timer);
    Object.assign(globalThis, {
      setTimeout: (task, ms) => this.after(ms, this.realm, task),
      setInterval: (task, ms) => Object.assign(this.after(ms, this.realm, task), { every: ms }),
      clearTimeout: clear,
      clearInterval: clear,
    });
    Date.now = () => start + this.now;
    performance.now = () => this.now;
    return () => {
      Object.assign(globalThis, { setTimeout, setInterval, clearTimeout, clearInterval });
      Date.now = now;
      delete performance.now;
    };
  }

  after(ms, realm, task) {
    const timer = { dueAt: this.now + Math.max(ms || 0, 1), realm, task, unref: () => timer };
    this.#timers.add(timer);
    return timer;
  }

  pipe(to, isRead = () => true) {
    return new Pipe(to, isRead);
  }

  /** `deliver` runs in the receiver. `data` is only for the checks to look at. */
  send(pipe, data, deliver) {
    const { realm: from, tick: sentAt } = this;
    const message = { pipe, from, sentAt, dueAt: this.now + MAX_DELAY_MS, data, deliver };
    pipe.messages.push(message);
    this.#pipes.add(pipe);
    this.emit('sent', message);
  }

  /** The tick up to which `realm` has read all that `source` has told it. */
  knownAsOf(realm, source) {
    const unread = [this.#arriving ?? [], this.underWay].flat();
    const news = unread.filter(({ from, pipe }) => from === source && pipe.to === realm);
    return Math.min(this.tick, ...news.map(({ sentAt }) => sentAt));
  }

  /** Inside another realm's task, so the microtasks come later. */
  enter(realm, task) {
    return realms.run(realm, task);
  }

  async run(realm, task) {
    if (++this.tick > MAX_TASKS) throw new Error('The app never comes to rest.');
    if (!realm.isOver) this.enter(realm, task);
    await microtasks();
    this.#arriving = undefined;
    this.emit('ran');
  }

  /** For a sender that blocks until its pipe has been read. */
  flush(pipe) {
    while (pipe.messages.length > 0) this.enter(pipe.to, this.#take(pipe));
  }

  /** Delivers up to `count` messages. `pick(n)` chooses among the pipes that are ready. */
  async deliver(count, pick) {
    for (let left = count; left > 0; left--) {
      const ready = this.#ready().filter(({ messages }) => !this.isSlow(messages[0]));
      if (ready.length === 0) return;
      await this.#deliverFrom(ready[pick(ready.length)]);
    }
  }

  /** Lets time pass. Messages take as long as they may, unless `afterEach` delivers them. */
  async advance(ms, afterEach) {
    const end = this.now + ms;
    for (let next = this.#nextDue(); next?.dueAt <= end; next = this.#nextDue()) {
      this.now = Math.max(this.now, next.dueAt);
      await (next.pipe ? this.#deliverFrom(next.pipe) : this.#fire(next));
      await afterEach();
    }
    this.now = end;
  }

  #ready() {
    for (const pipe of this.#pipes)
      if (pipe.messages.length === 0 || pipe.to.isOver) this.#discard(pipe);
    return [...this.#pipes].filter(({ isReady }) => isReady);
  }

  #discard(pipe) {
    pipe.messages.length = 0;
    this.#pipes.delete(pipe);
  }

  #nextDue() {
    const timers = [...this.#timers].filter(({ realm }) => !realm.isOver && !realm.isBlocked);
    const due = [...this.#ready().map(({ messages }) => messages[0]), ...timers];
    return due.reduce((first, each) => (each.dueAt < first.dueAt ? each : first), due[0]);
  }

  #fire(timer) {
    if (timer.every) timer.dueAt = this.now + timer.every;
    else this.#timers.delete(timer);
    return this.run(timer.realm, timer.task);
  }

  #deliverFrom(pipe) {
    this.#arriving = pipe.messages[0];
    return this.run(pipe.to, this.#take(pipe));
  }

  #take(pipe) {
    const message = pipe.messages.shift();
    return () => {
      this.emit('arrived', message);
      message.deliver();
    };
  }
}
