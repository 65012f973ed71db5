// The life of one entry's process: started on first use, and again after it has died.
import { warn, type Port, type ToChild, type ToMain } from '../../server/index.js';
import {
  libraryError,
  PROCESS_ENDED,
  type EipcErrorCode,
  type WireError,
} from '../../wire/errors.js';
import type { ChildProcess, Host } from '../host.js';

const START_TIMEOUT_MS = 10_000;
/** From Electron 37 a rejection ends no process, and an entry may get over one. */
const AFTER_THROW_MS = 2000;
const FIRST_BACK_OFF_MS = 50;
/** A call to a process that did serve is more likely to work than the same start or read again. */
const MAX_BACK_OFF_MS = { forCall: 500, forRepeat: 5000 };
/** A run that lasts this long clears the back-off. */
const STEADY_MS = 10_000;

export interface SupervisorListener {
  /** The `accessKey`s of the interfaces that the entry must implement. */
  expected(): string[];
  onMessage(message: ToMain): void;
  onReady(): void;
  /** Nothing that was sent or is waiting will be answered. */
  onDown(error: WireError): void;
  /** It is time for stores to be read anew, which starts the process if one has a listener. */
  onRested(): void;
}

interface Run {
  child: ChildProcess;
  implemented: Set<string>;
  hasCalledServe: boolean;
  readyAt?: number;
  thrown?: string;
  /** A rejection that may or may not have ended the entry's set-up. */
  handled?: string;
}

export class Supervisor {
  options: object = {};
  /** Settles when the last process that was stopped, or that died, is really gone. */
  lastEnd: Promise<void> = Promise.resolve();
  #run: Run | undefined;
  /** Stands for the start that is awaited, if one is. */
  #wish: object | undefined;
  #hasServed = false;
  /** Whether a start was ended on a doubt since the process was last ready. */
  #hasDoubted = false;
  #deaths = 0;
  #notBefore = 0;
  #restedAt = 0;
  #timer: NodeJS.Timeout | undefined;

  constructor(
    private readonly host: Host,
    private readonly entry: string,
    private readonly listener: SupervisorListener,
  ) {}

  get isReady(): boolean {
    return this.#run?.readyAt !== undefined;
  }

  get isWanted(): boolean {
    return this.#wish !== undefined;
  }

  post(message: ToChild, ports: Port[] = []): void {
    this.#run?.child.postMessage(message, ports);
  }

  want(): void {
    if (this.#wish || this.isReady) return;
    const wish = (this.#wish = {});
    if (this.#run) return this.#awaitImplementation(this.#run);
    // Two processes of one entry would fight over its files and ports.
    void Promise.all([this.host.whenReady(), this.lastEnd]).then(() => {
      if (this.#wish !== wish) return;
      const backOff = this.#notBefore - performance.now();
      if (backOff > 0) this.#after(backOff, () => this.#start());
      else this.#start();
    });
  }

  /** The next use starts a new process with no back-off. */
  stop(): void {
    this.#endRun()?.kill();
    this.#deaths = this.#notBefore = this.#restedAt = 0;
    this.#hasServed = this.#hasDoubted = false;
    this.#goDown(PROCESS_ENDED);
  }

  checkReady(): void {
    const run = this.#run;
    if (run && this.listener.expected().every((key) => run.implemented.has(key)))
      this.#becomeReady(run);
  }

  #after(ms: number, task: () => void): void {
    clearTimeout(this.#timer);
    this.#timer = setTimeout(task, ms);
  }

  #start(): void {
    if (this.host.isQuitting()) return this.stop();
    let child: ChildProcess;
    try {
      child = this.host.fork(this.entry, this.options);
    } catch (error) {
      return this.#failRun('could not be started', (error as Error).message);
    }
    const run: Run = { child, implemented: new Set(), hasCalledServe: false };
    this.#run = run;
    child.on('message', (message) => this.#run === run && this.#receive(run, message as ToMain));
    child.on('exit', (code) => this.#run === run && this.#onExit(run, code));
    this.#awaitImplementation(run);
  }

  #receive(run: Run, message: ToMain): void {
    if (message.type === 'implemented') {
      run.implemented.add(message.key);
      return this.checkReady();
    }
    if (message.type === 'threw') {
      if (message.isInDoubt) return void (run.handled = message.message);
      const isFirst = run.thrown === undefined;
      run.thrown = message.message;
      if (isFirst && !this.isReady) this.#awaitImplementation(run);
      return;
    }
    run.hasCalledServe ||= message.type === 'serve';
    this.listener.onMessage(message);
  }

  /** One that has not thrown lives on after the timeout, since it may only be slow. */
  #awaitImplementation(run: Run): void {
    this.#after(run.thrown === undefined ? START_TIMEOUT_MS : AFTER_THROW_MS, () => {
      // Only once on a doubt, or a start that is merely slow would never get through.
      const thrown = run.thrown ?? (this.#hasDoubted ? undefined : run.handled);
      if (thrown !== undefined) {
        this.#hasDoubted ||= run.thrown === undefined;
        this.#endRun()!.kill();
        return this.#failRun('threw before it called setImplementation', thrown);
      }
      if (run.implemented.size > 0) return this.#becomeReady(run);
      const step = run.hasCalledServe ? 'setImplementation' : 'serve and setImplementation';
      this.#report(
        'NO_IMPLEMENTATION',
        `has not called ${step} within ${START_TIMEOUT_MS / 1000} s`,
      );
    });
  }

  #becomeReady(run: Run): void {
    if (run.readyAt !== undefined) return;
    clearTimeout(this.#timer);
    this.#wish = undefined;
    run.readyAt = performance.now();
    this.#hasServed = true;
    this.#hasDoubted = false;
    this.listener.onReady();
    this.#rest();
  }

  #onExit({ readyAt, thrown }: Run, code: unknown): void {
    this.#endRun();
    if (this.host.isQuitting()) return this.stop();
    if (readyAt === undefined) {
      const cause = thrown === undefined ? `exited with code ${code}` : 'threw';
      const detail = thrown ?? 'its stderr may say why';
      return this.#failRun(`${cause} before it called setImplementation`, detail);
    }
    if (performance.now() - readyAt > STEADY_MS) this.#deaths = 0;
    warn(`${this.entry}: the utility process ended with code ${code}. The next call restarts it.`);
    this.#backOff(MAX_BACK_OFF_MS.forCall);
    this.#goDown(PROCESS_ENDED);
    if (!this.#wish) this.#rest();
  }

  /** Reading a store may be what kills the process, so that waits even if a call has restarted it. */
  #rest(): void {
    const left = this.#restedAt - performance.now();
    if (left > 0) this.#after(left, () => this.listener.onRested());
    else this.listener.onRested();
  }

  #failRun(cause: string, detail: string): void {
    this.#backOff(MAX_BACK_OFF_MS.forRepeat);
    this.#report('GONE', cause, detail);
    // A store that has shown a state must not stay behind for good because one restart failed.
    if (this.#hasServed && !this.#wish) this.#rest();
  }

  /** The detail may hold a path, so the pages of a packaged app do not get it. */
  #report(code: EipcErrorCode, cause: string, detail?: string): void {
    const reason = `the utility process ${cause}`;
    const full = detail === undefined ? reason : `${reason}: ${detail}`;
    warn(`${this.entry}: ${full}`);
    this.#goDown(libraryError(code, this.host.isPackaged ? reason : full));
  }

  #backOff(maxMs: number): void {
    const pause = FIRST_BACK_OFF_MS * 2 ** this.#deaths++;
    this.#notBefore = performance.now() + Math.min(pause, maxMs);
    this.#restedAt = performance.now() + Math.min(pause, MAX_BACK_OFF_MS.forRepeat);
  }

  #endRun(): ChildProcess | undefined {
    const child = this.#run?.child;
    this.#run = undefined;
    if (child) this.lastEnd = child.ended;
    return child;
  }

  #goDown(error: WireError): void {
    clearTimeout(this.#timer);
    this.#wish = undefined;
    this.listener.onDown(error);
  }
}
