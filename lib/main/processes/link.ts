import {
  answerWith,
  denial,
  DENIED,
  denyCalls,
  messagesIn,
  ONLY,
  OVERHEAD,
  repack,
  reportingFaults,
  toKeep,
  type Answer,
  type Connection,
  type LinkMessage,
  type LinkReport,
  type PageState,
  type Port,
  type Server,
  type Way,
} from '../../server/index.js';
import type { WireError } from '../../wire/errors.js';
import {
  CALL,
  LINK_ENDED,
  plainBody,
  START,
  type Message,
  type Received,
  type Side,
} from '../../wire/messages.js';
import { numberOf, type Packet } from '../../wire/packets.js';
import { NumberRuns } from './number-runs.js';

/** The process, as its links know it. */
export interface LinkOwner {
  readonly id: number;
  readonly server: Server;
  post(message: LinkMessage, ports: Port[]): void;
  verdictsOn(page: Connection): PageState['verdicts'];
  /** Starts the process, unless the page has no access to it just now. */
  startFor(link: Link): boolean;
  onEnd(link: Link, error: WireError): void;
}

interface Request {
  way: Way;
  bytes: number;
  answer: Answer | undefined;
}

export const linkEnded = (process: number, epoch: number, error: WireError): Message => ({
  type: LINK_ENDED,
  id: epoch,
  route: process,
  body: plainBody(error),
});

const isCall = ({ type }: Received): boolean => type === CALL;

let lastId = 0;

/**
 * One page's way to one run of a process. It tells the process what the page may do, and passes on
 * the page's ports and what came by IPC. All that is on its way counts against the page.
 */
export class Link {
  readonly id = ++lastId;
  /** The page's own number for it, once the page has used it. */
  epoch: number | undefined;
  /** Whether something on it needs the process to run. */
  isInUse = false;
  #isOpen = false;
  #hasDeparted: boolean;
  #waiting: LinkMessage[] = [];
  /** Of the packets that left nothing to wait for the process, which must not wait for them. */
  readonly #spent = new NumberRuns();
  #toldUrl: string | undefined;
  /** By side. Main holds them until the link is open. */
  readonly #ports: (Port | undefined)[] = [];
  readonly #requests = new Map<number, Request>();
  #lastRequest = 0;
  /** The requests, and what the process says that it holds. */
  #chargedBytes = 0;
  #reportedBytes = 0;

  constructor(
    private readonly owner: LinkOwner,
    readonly page: Connection,
  ) {
    this.#hasDeparted = page.phase === 'departing';
    page.watchers.add(this.tellState);
  }

  open(): void {
    this.#isOpen = true;
    this.#postState();
    this.#charge(-OVERHEAD * this.#spent.size);
    this.owner.post({ type: 'skip', link: this.id, runs: this.#spent.takeAll() }, []);
    for (const [side, port] of this.#ports.entries()) if (port) this.#postPort(side as Side, port);
    for (const message of this.#waiting.splice(0)) this.owner.post(message, []);
  }

  /** Works out the page's access anew. Before the link is open there is nothing to keep. */
  readonly tellState = (): void => {
    const { phase } = this.page;
    this.#hasDeparted ||= phase === 'departing';
    if (this.#isOpen) this.#postState();
    this.endIfPageIsGone();
  };

  /** Its last calls may still have to wait for the process. */
  endIfPageIsGone(): void {
    if (this.page.phase === 'closed' && (this.#isOpen || !this.isInUse)) this.end(DENIED);
  }

  attach(side: Side, port: Port): void {
    if (this.#ports[side]) return port.close();
    this.#ports[side] = port;
    if (this.#isOpen) return this.#postPort(side, port);
    // What came on a port that nobody reads would be kept in main, and could not be counted.
    port.on('message', ({ data }) => {
      if (this.#ports[side])
        reportingFaults(this.owner.server, () => this.pass(side, 'port', data));
    });
    port.start();
  }

  pass(side: Side, way: Way, data: unknown, answer?: Answer): void {
    const { account } = this.page;
    const messages = messagesIn(data, way, side, account);
    if (!messages) return answer?.(denial(way));
    const hasCalls = messages.some(isCall);
    const needsStart = !this.#isOpen && (hasCalls || messages[0]?.type === START);
    if (needsStart && !this.owner.startFor(this) && hasCalls) {
      const failures = denyCalls(this.owner.server, messages.filter(isCall), this.page);
      if (answer) answer(answerWith(way, ...failures));
      else for (const failure of failures) this.page.downlink.post(ONLY[side], failure);
      const others = messages.filter((message) => !isCall(message));
      return this.pass(side, 'port', repack(data as Packet, others));
    }
    if (!this.#isOpen && messages.length === 0) {
      const { size } = this.#spent;
      this.#spent.add(numberOf(data as Packet));
      this.#charge(OVERHEAD * (this.#spent.size - size));
      return answer?.();
    }
    const kept = toKeep(data as Packet, account);
    if (!kept) return answer?.(denial(way));
    const { packet, bytes } = kept;
    const request = ++this.#lastRequest;
    this.#requests.set(request, { way, bytes, answer });
    this.#charge(bytes);
    const message: LinkMessage = { type: 'packet', link: this.id, side, way, packet, request };
    if (this.#isOpen) this.owner.post(message, []);
    else this.#waiting.push(message);
  }

  take(report: LinkReport): void {
    if (report.type === 'cutOff') return this.page.account.cutOff(report.reason);
    if (report.type === 'held') {
      this.#charge(report.bytes - this.#reportedBytes);
      return void (this.#reportedBytes = report.bytes);
    }
    const request = this.#requests.get(report.request);
    this.#requests.delete(report.request);
    this.#charge(-(request?.bytes ?? 0));
    request?.answer?.(report.reply);
  }

  end(error: WireError): void {
    const { page, epoch = 0 } = this;
    if (!page.watchers.delete(this.tellState)) return;
    this.#waiting = [];
    for (const port of this.#ports.splice(0)) if (!this.#isOpen) port?.close();
    this.#charge(-this.#chargedBytes);
    this.owner.onEnd(this, error);
    const ended = linkEnded(this.owner.id, epoch, error);
    // The page's calls by `invoke` hear of it with the rest.
    for (const { way, answer } of this.#requests.values())
      answer?.(way === 'sync' ? answerWith(way, ended) : undefined);
    this.#requests.clear();
    if (epoch > 0) page.downlink.post(page.downlink.audience(true), ended);
  }

  #charge(bytes: number): void {
    this.#chargedBytes += bytes;
    if (bytes > 0) this.page.account.charge(bytes);
    else this.page.account.release(-bytes);
  }

  #postPort(side: Side, port: Port): void {
    this.owner.post({ type: 'port', link: this.id, side }, [port]);
  }

  #postState(): void {
    const { where, facts, phase, account } = this.page;
    const mayStillCall = !account.isCutOff && (phase === 'live' || this.#hasDeparted);
    const state: PageState = {
      pageId: where.pageId,
      traceName: where.traceName,
      url: facts.url === this.#toldUrl ? undefined : facts.url,
      origin: facts.origin,
      phase,
      verdicts: mayStillCall ? this.owner.verdictsOn(this.page) : {},
      heldElsewhere: account.heldBytes - this.#chargedBytes,
    };
    this.#toldUrl = facts.url;
    this.owner.post({ type: 'state', link: this.id, state }, []);
  }
}
