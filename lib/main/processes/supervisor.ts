// The life of one entry's process: started on first use, and again after it has died.
import type { ToMain } from '../../server/control.js';
import { warn } from '../../server/log.js';
import { libraryError, PROCESS_ENDED, type WireError } from '../../wire/errors.js';
import type { ChildProcess, Host } from '../host.js';
import { ChildLink, type Post } from './child-link.js';

export const START_TIMEOUT_MS = 10_000;
const FIRST_BACK_OFF_MS = 50;
/** A process that did serve is more likely to do so again than one that never started. */
const MAX_BACK_OFF_MS = { afterServing: 500, afterFailedStart: 5000 };
/** A run that lasts this long clears the back-off. */
const STEADY_MS = 10_000;

export interface SupervisorListener {
  /** The `accessKey`s of the interfaces that the entry must implement. */
  expected(): string[];
  onMessage(message: ToMain & { type: 'serve' | 'refused' }, post: Post): void;
  /** Called before what has waited is sent. */
  onReady(): void;
  onExit(hadServed: boolean): void;
}

interface Run {
  child: ChildProcess;
  post: Post;
  implemented: Set<string>;
  hasCalledServe: boolean;
  readyAt?: number;
  thrown?: string;
}

export class Supervisor {
  private readonly links = new Map<number, ChildLink>();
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

  get isStarting(): boolean {
    return this.isWanted;
  }

  private get isReady(): boolean {
    return this.run?.readyAt !== undefined;
  }

  /** A link alone starts nothing. */
  newLink(onEnd?: () => void): ChildLink {
    const link: ChildLink = new ChildLink(
      () => this.want(),
      () => {
        this.links.delete(link.id);
        onEnd?.();
      },
    );
    this.links.set(link.id, link);
    if (this.isStopped) link.end(PROCESS_ENDED);
    else if (this.isReady) this.run!.post({ type: 'ping', link: link.id }, []);
    return link;
  }

  private want(): void {
    if (this.isWanted || this.isReady || this.isStopped) return;
    this.isWanted = true;
    if (this.run) return this.awaitImplementation();
    void this.host.whenReady().then(() => {
      const backOff = this.notBefore - performance.now();
      if (backOff > 0) this.timer = setTimeout(() => this.start(), backOff);
      else this.start();
    });
  }

  /** With `forGood` false, the next use starts a new process at once. */
  stop(forGood: boolean): void {
    const { run } = this;
    this.isStopped = forGood;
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
      return this.failStart('could not be started', (error as Error).message);
    }
    const post: Post = (message, ports) => child.postMessage(message, ports);
    const run: Run = { child, post, implemented: new Set(), hasCalledServe: false };
    this.run = run;
    child.on('message', (message) => this.run === run && this.receive(run, message as ToMain));
    child.on('exit', (code) => this.run === run && this.onExit(run, code));
    this.awaitImplementation();
  }

  private receive(run: Run, message: ToMain): void {
    if (message?.type === 'answer') {
      this.links.get(message.link)?.takeAnswer(message.request, message.reply);
    } else if (message?.type === 'pong') {
      this.links.get(message.link)?.start(run.post);
    } else if (message?.type === 'threw') {
      run.thrown = message.message;
    } else if (message?.type === 'implemented') {
      run.implemented.add(message.key);
      if (this.listener.expected().every((key) => run.implemented.has(key))) this.becomeReady(run);
    } else if (message?.type === 'serve' || message?.type === 'refused') {
      run.hasCalledServe = true;
      this.listener.onMessage(message, run.post);
    }
  }

  /** The process lives on after a timeout, since it may only be slow. */
  private awaitImplementation(): void {
    this.timer = setTimeout(() => {
      const run = this.run!;
      if (run.implemented.size > 0) return this.becomeReady(run);
      const step = run.hasCalledServe ? 'setImplementation' : 'serve and setImplementation';
      const reason = `the utility process has not called ${step} within ${START_TIMEOUT_MS / 1000} s`;
      warn(`${this.entry}: ${reason}.`);
      this.endLinks(libraryError('NO_IMPLEMENTATION', reason));
    }, START_TIMEOUT_MS);
  }

  private becomeReady(run: Run): void {
    if (run.readyAt !== undefined) return;
    clearTimeout(this.timer);
    this.isWanted = false;
    run.readyAt = performance.now();
    this.listener.onReady();
    for (const link of this.links.values()) if (!link.isStarted) link.start(run.post);
  }

  private onExit({ readyAt, thrown }: Run, code: unknown): void {
    this.run = undefined;
    if (readyAt === undefined) {
      const cause = thrown === undefined ? `exited with code ${code}` : 'threw';
      return this.failStart(`${cause} before it called setImplementation`, thrown);
    }
    if (performance.now() - readyAt > STEADY_MS) this.deaths = 0;
    if (!this.host.isQuitting())
      warn(
        `${this.entry}: the utility process ended with code ${code}. The next call restarts it.`,
      );
    this.backOff(MAX_BACK_OFF_MS.afterServing);
    // A link that the process never saw has lost nothing, and waits for the next one.
    for (const link of [...this.links.values()]) if (link.isStarted) link.end(PROCESS_ENDED);
    if (this.host.isQuitting()) return;
    this.listener.onExit(true);
    if ([...this.links.values()].some(({ isInUse }) => isInUse)) this.want();
  }

  /** The detail may hold a path, so the pages of a packaged app do not get it. */
  private failStart(cause: string, detail: string | undefined): void {
    const reason = `the utility process ${cause}`;
    const full = detail === undefined ? reason : `${reason}: ${detail}`;
    warn(`${this.entry}: ${full}`);
    this.backOff(MAX_BACK_OFF_MS.afterFailedStart);
    this.endLinks(libraryError('GONE', this.host.isPackaged ? reason : full));
    this.listener.onExit(false);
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
