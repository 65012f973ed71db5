// Electron's ports, IPC and utility processes, with no more order than the real ones have.
import { EventEmitter } from 'node:events';
import { clone } from '../../lib/testing/clone.js';
import { MemoryHost } from '../../lib/testing/memory-host.js';
import { NO_DISK } from '../../lib/testing/no-disk.js';
import { Realm } from './scheduler.js';

class Port extends EventEmitter {
  other;
  #isStarted = false;
  #isClosed = false;

  constructor(readonly host) {
    super();
    const isRead = () => this.#isStarted && !this.inbox.to.ignoresPorts;
    this.inbox = host.scheduler.pipe(host.scheduler.realm, isRead);
    this.inbox.isPort = true;
    host.ports.push(this);
  }

  addEventListener(type, listener) {
    this.on(type, listener);
  }

  start() {
    this.#isStarted = true;
  }

  postMessage(message) {
    this.#tell('message', clone(message));
  }

  close() {
    this.#tell('close');
    this.#isClosed = true;
    this.inbox.messages.length = 0;
  }

  /** What is unread goes along, and waits until the new owner starts it. */
  moveTo(realm) {
    this.inbox.to = realm;
    this.#isStarted = false;
    this.removeAllListeners();
    if (realm.isOver) this.close();
  }

  #tell(type, data) {
    const { other } = this;
    const { scheduler } = this.host;
    if (other.#isClosed) scheduler.emit('sent in vain', { pipe: other.inbox, data });
    if (this.#isClosed || other.#isClosed) return;
    scheduler.send(other.inbox, data, () => other.emit(type, { data, ports: [] }));
  }
}

/** One run of an entry. Main holds it as its `ChildProcess`, and the entry holds `parentPort`. */
class Process extends EventEmitter {
  isKilled = false;
  ended = new Promise((resolve) => this.once('exit', () => resolve()));

  constructor(
    readonly host,
    readonly entry,
  ) {
    super();
    const { scheduler, main } = host;
    const inbox = new EventEmitter();
    const toMain = scheduler.pipe(main);
    this.realm = Object.assign(new Realm(`process ${entry}`), { process: this });
    this.toChild = scheduler.pipe(this.realm, () => inbox.listenerCount('message') > 0);
    this.parentPort = Object.assign(inbox, {
      postMessage: (message) => {
        const copy = clone(message);
        if (!this.realm.isOver) scheduler.send(toMain, copy, () => this.emit('message', copy));
      },
    });
  }

  postMessage(message, ports = []) {
    const data = clone(message);
    for (const port of ports) port.moveTo(this.realm);
    this.host.scheduler.send(this.toChild, data, () =>
      this.parentPort.emit('message', { data, ports }),
    );
  }

  /** A signal takes time too, and the process works on until then. */
  kill() {
    const { scheduler } = this.host;
    this.isKilled = true;
    scheduler.send(scheduler.pipe(this.realm), undefined, () => this.die(0));
    return true;
  }

  /** Its ports stay open for as long as a subprocess of its own lives. */
  die(code, leavesPortsOpen = false) {
    const { scheduler, main } = this.host;
    if (this.realm.isOver) return;
    this.host.end(this.realm, leavesPortsOpen);
    scheduler.emit('died', this);
    scheduler.send(scheduler.pipe(main), undefined, () => {
      this.emit('exit', code);
      scheduler.emit('exited', this);
    });
  }
}

/** What `ipcRenderer` is to one document. */
class RendererIpc {
  #host;
  #newEvent;
  #toMain;
  #replies;

  constructor(host, realm, sender) {
    const senderFrame = sender.mainFrame;
    const { processId, routingId: frameId } = senderFrame;
    this.#host = host;
    this.#newEvent = () => ({ sender, senderFrame, processId, frameId });
    this.#toMain = host.scheduler.pipe(host.main);
    this.#replies = host.scheduler.pipe(realm);
    this.realm = realm;
  }

  /** For what Electron itself tells main of the page. */
  inStep(task) {
    this.#host.scheduler.send(this.#toMain, undefined, task);
  }

  flush() {
    this.#host.scheduler.flush(this.#toMain);
  }

  send(channel, ...args) {
    this.#emit(channel, args, this.#newEvent());
  }

  postMessage(channel, message, ports) {
    for (const port of ports) port.moveTo(this.#host.main);
    this.#emit(channel, [message], { ...this.#newEvent(), ports });
  }

  invoke(channel, ...args) {
    const { scheduler, handlers } = this.#host;
    const copy = clone(args);
    return new Promise((resolve, reject) =>
      scheduler.send(this.#toMain, copy, async () => {
        try {
          if (!handlers.has(channel)) throw new Error(`No handler registered for '${channel}'`);
          const reply = clone(await handlers.get(channel)(this.#newEvent(), ...copy));
          scheduler.send(this.#replies, reply, () => resolve(reply));
        } catch (error) {
          scheduler.send(this.#replies, undefined, () => reject(error));
        }
      }),
    );
  }

  /** Only for what main answers at once. `block` is for the rest. */
  sendSync(channel, ...args) {
    if (this.onSendSync) return this.onSendSync(channel, args);
    return this.askAtOnce(channel, args);
  }

  askAtOnce(channel, args) {
    const event = this.#newEvent();
    this.#emit(channel, args, event);
    this.flush();
    if (!('returnValue' in event)) throw new Error(`Main has not answered ${channel} at once.`);
    return clone(event.returnValue);
  }

  /** The page runs nothing until `resume` has been called with main's answer. */
  block(channel, args, resume) {
    const { scheduler } = this.#host;
    // The answer is the one thing that a blocked page reads.
    const waker = Object.assign(new Realm(this.realm.name), { page: this.realm.page });
    let isAnswered = false;
    const answer = (value) => {
      const copy = clone(value);
      if (isAnswered || this.realm.isOver) return;
      isAnswered = true;
      scheduler.send(scheduler.pipe(waker), copy, () => {
        this.realm.isBlocked = false;
        if (!this.realm.isOver) scheduler.enter(this.realm, () => resume(copy));
      });
    };
    this.realm.isBlocked = true;
    const event = Object.defineProperty(this.#newEvent(), 'returnValue', { set: answer });
    this.#emit(channel, args, event);
  }

  #emit(channel, args, event) {
    const { scheduler, listeners } = this.#host;
    const copy = clone(args);
    scheduler.send(this.#toMain, copy, () => listeners.get(channel)?.(event, ...copy));
  }
}

export class SimulatedHost extends MemoryHost {
  main = new Realm('main');
  ports = [];
  appPath = '/';
  disk = NO_DISK;
  /** In a microtask, as under Electron. */
  onPortMessage = (work) => void Promise.resolve().then(work);

  constructor(readonly scheduler) {
    super();
  }

  openChannel = () => {
    const [port1, port2] = [new Port(this), new Port(this)];
    [port1.other, port2.other] = [port2, port1];
    return { port1, port2 };
  };

  fork(path) {
    const process = new Process(this, path.at(-1));
    this.scheduler.emit('forked', process);
    return process;
  }

  ipcOf(realm, contents) {
    return new RendererIpc(this, realm, contents);
  }

  /** What the realm has sent still arrives. */
  end(realm, leavesPortsOpen = false) {
    realm.isOver = true;
    if (leavesPortsOpen) return;
    for (const port of this.ports) if (port.inbox.to === realm) port.close();
  }
}
