// The life of one entry's process: started on first use, and again after it has died.
import type { Refusal } from '../../server/api.js';
import type { Clearance, ToChild, ToMain } from '../../server/control.js';
import { reportingFaults, warn } from '../../server/log.js';
import {
  libraryError,
  PROCESS_ENDED,
  type EipcErrorCode,
  type WireError,
} from '../../wire/errors.js';
import type { ChildProcess, Host } from '../host.js';
import { ChildLink, isNews, type LinkOwner, type Post } from './child-link.js';

const START_TIMEOUT_MS = 10_000;
const FIRST_BACK_OFF_MS = 50;
/** A process that did serve is more likely to do so again than one that never started. */
const MAX_BACK_OFF_MS = { afterServing: 500, afterFailedStart: 5000 };
/** A run that lasts this long clears the back-off. */
const STEADY_MS = 10_000;

export interface SupervisorListener {
  /** The `accessKey`s of the interfaces that the entry must implement. */
  expected(): string[];
  describe(module: string): ToChild;
  onRefused(module: string, refusal: Refusal): void;
  /** Called before what has waited is sent. */
  onReady(): void;
  /** The process has ended, or has failed to start. */
  onDown(hadServed: boolean): void;
}

interface LinkOptions {
  /** The process may have died unheard. It gets no port until it has answered, so no call is lost. */
  isInDoubt: boolean;
  /** So that the pages which wait with it hear what its calls dispatch. */
  startsLast?: boolean;
}

interface Run {
  child: ChildProcess;
  post: Post;
  implemented: Set<string>;
  hasCalledServe: boolean;
  readyAt?: number;
  thrown?: string;
}

export class Supervisor implements LinkOwner {
  news = 0;
  private readonly links = new Map<number, ChildLink>();
  private lastToStart: ChildLink | undefined;
  private run: Run | undefined;
  private isWanted = false;
  private isStopped = false;
  private deaths = 0;
  private notBefore = 0;
  private timer: NodeJS.Timeout | undefined;

  constructor(
    private readonly host: Host,
    private readonly entry: string,
    private readonly options: object,
    private readonly listener: SupervisorListener,
  ) {}

  private get isReady(): boolean {
    return this.run?.readyAt !== undefined;
  }

  /** A link alone starts nothing. */
  newLink(clearance: () => Clearance, { isInDoubt, startsLast }: LinkOptions): ChildLink {
    const link = new ChildLink(this, clearance);
    this.links.set(link.id, link);
    link.onEnd(() => this.links.delete(link.id));
    if (startsLast) this.lastToStart = link;
    if (this.isStopped) link.end(PROCESS_ENDED);
    else if (this.isReady && isInDoubt) this.tell({ type: 'ping', link: link.id });
    else if (this.isReady) link.start(this.run!.post);
    return link;
  }

  tell(message: ToChild): void {
    this.run?.post(message, []);
  }

  servicesChanged(): void {
    for (const link of this.links.values()) link.clearAgain();
    if (this.run) this.checkReady(this.run);
  }

  want(): void {
    if (this.isWanted || this.isReady || this.isStopped) return;
    this.isWanted = true;
    if (this.run) return this.awaitImplementation();
    void this.host.whenReady().then(() => {
      const backOff = this.notBefore - performance.now();
      if (backOff > 0) this.timer = setTimeout(() => this.start(), backOff);
      else this.start();
    });
  }

  stop(): void {
    this.isStopped = true;
    this.kill();
  }

  /** The next use starts a new process at once. */
  replace(): void {
    if (!this.run) return;
    this.kill();
    this.listener.onDown(true);
  }

  private kill(): void {
    const { run } = this;
    this.run = undefined;
    run?.child.kill();
    this.endLinks(PROCESS_ENDED);
  }

  private start(): void {
    if (!this.isWanted || this.run) return;
    let child: ChildProcess;
    try {
      child = this.host.fork(this.entry, this.options);
    } catch (error) {
      this.backOff(MAX_BACK_OFF_MS.afterFailedStart);
      return this.failStart('GONE', 'could not be started', (error as Error).message);
    }
    const post: Post = (message, ports) => {
      if (isNews(message)) this.news++;
      // A page's packet can be too deep to be cloned again.
      reportingFaults(this, () => child.postMessage(message, ports));
    };
    const run: Run = { child, post, implemented: new Set(), hasCalledServe: false };
    this.run = run;
    child.on('message', (message) => this.run === run && this.receive(run, message as ToMain));
    child.on('exit', (code) => this.run === run && this.onExit(run, code));
    this.awaitImplementation();
  }

  /** The entry's own code can post anything. */
  private receive(run: Run, message: ToMain | undefined): void {
    switch (message?.type) {
      case 'answer':
        return this.links.get(message.link)?.takeAnswer(message.request, message.reply);
      case 'pong':
        return this.links.get(message.link)?.start(run.post);
      case 'trace':
        return warn(message.line);
      case 'threw':
        return void (run.thrown = message.message);
      case 'refused':
        return this.listener.onRefused(message.module, message.refusal);
      case 'serve':
        run.hasCalledServe = true;
        return this.tell(this.listener.describe(message.name));
      case 'implemented':
        run.implemented.add(message.key);
        return this.checkReady(run);
    }
  }

  /** The process lives on after a timeout, since it may only be slow. */
  private awaitImplementation(): void {
    this.timer = setTimeout(() => {
      const run = this.run!;
      if (run.implemented.size > 0) return this.becomeReady(run);
      const step = run.hasCalledServe ? 'setImplementation' : 'serve and setImplementation';
      const cause = `has not called ${step} within ${START_TIMEOUT_MS / 1000} s`;
      this.failStart('NO_IMPLEMENTATION', cause, run.thrown);
    }, START_TIMEOUT_MS);
  }

  private checkReady(run: Run): void {
    if (this.listener.expected().every((key) => run.implemented.has(key))) this.becomeReady(run);
  }

  private becomeReady(run: Run): void {
    if (run.readyAt !== undefined) return;
    clearTimeout(this.timer);
    this.isWanted = false;
    run.readyAt = performance.now();
    this.listener.onReady();
    for (const link of this.links.values()) if (link !== this.lastToStart) link.start(run.post);
    if (!this.lastToStart?.failure) this.lastToStart?.start(run.post);
  }

  private onExit({ readyAt, thrown }: Run, code: unknown): void {
    this.run = undefined;
    if (this.host.isQuitting()) return this.stop();
    if (readyAt === undefined) {
      this.backOff(MAX_BACK_OFF_MS.afterFailedStart);
      const cause = thrown === undefined ? `exited with code ${code}` : 'threw';
      const detail = thrown ?? 'its stderr may say why';
      return this.failStart('GONE', `${cause} before it called setImplementation`, detail);
    }
    if (performance.now() - readyAt > STEADY_MS) this.deaths = 0;
    warn(`${this.entry}: the utility process ended with code ${code}. The next call restarts it.`);
    this.backOff(MAX_BACK_OFF_MS.afterServing);
    // A link that the process never saw has lost nothing, and waits for the next one.
    for (const link of [...this.links.values()]) if (link.isStarted) link.end(PROCESS_ENDED);
    this.listener.onDown(true);
    if ([...this.links.values()].some(({ isInUse }) => isInUse)) this.want();
  }

  /** The detail may hold a path, so the pages of a packaged app do not get it. */
  private failStart(code: EipcErrorCode, cause: string, detail: string | undefined): void {
    const reason = `the utility process ${cause}`;
    const full = detail === undefined ? reason : `${reason}: ${detail}`;
    warn(`${this.entry}: ${full}`);
    this.endLinks(libraryError(code, this.host.isPackaged ? reason : full));
    this.listener.onDown(false);
  }

  private backOff(maxMs: number): void {
    this.notBefore = performance.now() + Math.min(FIRST_BACK_OFF_MS * 2 ** this.deaths++, maxMs);
  }

  private endLinks(error: WireError): void {
    clearTimeout(this.timer);
    this.isWanted = false;
    for (const link of [...this.links.values()]) link.end(error);
  }
}
