import { factsOf, type Facts } from '../validate/facts.js';
import { EipcError } from '../wire/errors.js';
import { PAGE_SIDE, PRELOAD_SIDE, type Reply, type Side } from '../wire/messages.js';
import type { Budget } from './budget.js';
import { readFrame, type FrameIdentity } from './frames.js';
import type { Contents, Frame } from './host.js';
import type { Lane } from './lane.js';
import { Pusher } from './pusher.js';
import type { Sender } from './sender.js';
import type { Route, Service } from './services.js';
import { LingeringSignals } from './signals.js';

/** A call or a stream that a page is waiting for. */
export interface RunningCall {
  route: Route;
  mayContinue(): boolean;
  abort(reason: Error): void;
  onItemsRead?: (count: number) => void;
}

/** A [MainAPI] call that main is waiting for. */
export interface OpenQuestion {
  route: Route;
  answer(reply: Reply, mayShare: boolean): void;
  abandon(): void;
}

/** What is not bridged must not reach the page's own scripts. */
export const audienceOf = ({ model }: Service): Side => (model.bridged ? PAGE_SIDE : PRELOAD_SIDE);

/** One document in one frame, from its preload's hello until it is replaced or gone. */
export class Page {
  readonly contents: Contents;
  readonly frame: Frame;
  /** Unguessable, so that an earlier page in this frame cannot pass for this one. */
  readonly token: string = crypto.randomUUID();
  readonly pusher: Pusher;
  readonly running = new Map<number, RunningCall>();
  readonly lingering = new LingeringSignals();
  readonly questions = new Map<number, OpenQuestion>();
  /** The side that implements each [MainAPI], by its service. */
  readonly implemented = new WeakMap<Service, Side>();
  /** For each store, the version that a patch could build on, and the highest ever sent. */
  readonly versions = new WeakMap<Route, number>();
  readonly highestVersions = new WeakMap<Route, number>();
  hasInterfaces = false;
  questionCount = 0;
  lane: Lane | undefined;
  /** Set once the page is gone. */
  closeReason: Error | undefined;
  private lastFacts: Facts | undefined;
  private isFresh = false;

  constructor(
    readonly identity: FrameIdentity,
    readonly budget: Budget,
    private readonly sender: Sender,
  ) {
    this.contents = identity.contents;
    this.frame = identity.frame;
    this.pusher = new Pusher(this.frame, this.token, sender);
  }

  /** Undefined once the page is gone. Read once a turn, and anew for each packet from it. */
  get facts(): Facts | undefined {
    if (!this.isFresh) {
      this.readFacts();
      this.sender.atEndOfTurn(this.expireFacts);
    }
    return this.lastFacts;
  }

  /** The caller must see to it that they expire. */
  readFacts(): void {
    const state = this.closeReason ? undefined : readFrame(this.identity);
    const last = this.lastFacts;
    if (state?.url !== last?.url || state?.origin !== last?.origin)
      this.lastFacts = state && factsOf(state);
    this.isFresh = true;
  }

  readonly expireFacts = (): void => {
    this.isFresh = false;
  };

  /** The one access check, for everything that comes from this page or goes to it. */
  mayUse(service: Service): boolean {
    const { facts } = this;
    return facts !== undefined && service.isRegistered && service.access.allows(facts);
  }

  /** Ends what is under way for modules that have been unregistered. */
  dropUnregistered(): void {
    for (const call of this.running.values()) {
      if (call.route.service.isRegistered || call.mayContinue()) continue;
      call.abort(new EipcError('DENIED', 'The module was unregistered.'));
    }
    for (const question of this.questions.values()) {
      if (!question.route.service.isRegistered) question.abandon();
    }
  }

  close(): void {
    const reason = (this.closeReason = new EipcError(
      'GONE',
      'The page that made this call is gone.',
    ));
    this.lastFacts = undefined;
    this.pusher.close();
    this.lane?.close();
    for (const call of this.running.values()) call.abort(reason);
    for (const question of this.questions.values()) question.abandon();
    this.lingering.abortAll(reason);
  }
}
