import type { Checked } from '../../values/checked-payload.js';
import type { Writer } from '../../values/codecs/codec.js';
import { EipcError, fromWireError, libraryError, type WireError } from '../../wire/errors.js';
import { callMessage, RESULT, type Encoded, type Message, type Side } from '../../wire/messages.js';
import { isThenable } from '../../wire/objects.js';
import type { Call } from '../api.js';
import { failureMessage } from '../errors/failures.js';
import { warnOnce } from '../errors/log.js';
import { errorForPage, markAsFitForPage } from '../errors/thrown.js';
import { labelOf, type Route } from '../modules/services.js';
import { pageIsGone, type Connection, type Phase, type RunningCall } from '../pages/connection.js';
import { OVERHEAD, weightOfMessage } from '../pages/weight.js';
import type { Trace } from '../trace/trace.js';
import { CallContext } from './call-context.js';
import { hasRoom, type Arrival } from './gate.js';
import { deny, refuse, refuseForRoom } from './refusals.js';

/** Sends a reply the way its call came, or just ends the wait. */
export type Respond = (reply?: Message) => void;

const DEPARTED = libraryError('GONE', 'this page has been replaced or closed');
const CANCELLED = new EipcError('CANCELLED', 'The page cancelled this call.');

/** An admitted call, from its start to its one reply. Nothing leaves without a new access check. */
export class Exchange implements RunningCall {
  /** Where its messages go. */
  readonly connection: Connection;
  readonly side: Side;
  /** Whose call it is. In a utility process, main's connection carries those of many pages. */
  readonly page: Connection;
  readonly call: Call;
  onItemsRead: RunningCall['onItemsRead'];
  onAbort: (() => void) | undefined;
  /** Gets what the page was sent, which is nothing if the call was broken off. */
  onEnd: Respond | undefined;
  /** True once the page has its reply or no longer wants it. */
  isOver = false;
  /** Whether its result has yet to pass the references. That depends on who serves it. */
  references: Writer['references'] = 'run';
  readonly #phaseAtStart: Phase;
  readonly #isSync: boolean;
  #isReleased = false;
  #whenReleased: (() => void)[] | undefined;
  #isBrokenOff = false;
  /** The implementation, and a process that works on it. It is pending while there is one. */
  #workers = 1;
  #heldBytes = 0;
  #controller: AbortController | undefined;
  #abortReason: Error | undefined;

  constructor(
    { connection, side, way, caller = connection }: Arrival,
    readonly id: number,
    readonly route: Route,
    args: unknown[],
    private readonly respond: Respond,
    readonly trace: Trace | undefined,
  ) {
    this.connection = connection;
    this.side = side;
    this.page = caller;
    this.#isSync = way === 'sync';
    this.#phaseAtStart = caller.phase;
    this.call = new CallContext(caller, route, args, this) as Call;
    connection.account.pending++;
    connection.running.set(id, this);
  }

  /** Made on demand: most calls never look at it. */
  get signal(): AbortSignal {
    if (!this.#controller) {
      this.#controller = new AbortController();
      if (this.page.phase !== this.#phaseAtStart) this.#abortReason ??= pageIsGone();
      if (this.#abortReason) this.#controller.abort(this.#abortReason);
      else if (this.isOver) this.page.lingering.add(this.#controller);
    }
    return this.#controller.signal;
  }

  /** Runs `innermost` inside the middleware, and hands on its result once that has settled. */
  run(
    innermost: () => unknown,
    onResult: (result: unknown) => void,
    beforeFailure?: () => void,
  ): void {
    const onThrow = (error: unknown): void => {
      beforeFailure?.();
      this.threw(error);
    };
    let result: unknown;
    try {
      result = this.#throughMiddleware(0, innermost);
      if (isThenable(result)) return void Promise.resolve(result).then(onResult, onThrow);
    } catch (error) {
      return onThrow(error);
    }
    onResult(result);
  }

  /** Charges the page until the call is no longer pending, or until a negative number takes it back. */
  hold(bytes: number): void {
    if (this.#workers === 0) return;
    this.#heldBytes += bytes;
    this.connection.account.charge(bytes);
  }

  /** Keeps the call pending until the returned function is called, whatever middleware does. */
  keepPending(): () => void {
    if (this.#workers++ === 0) this.connection.account.pending++;
    return () => this.#dropWorker();
  }

  /** Runs `task` once the implementation and its middleware are done. */
  whenReleased(task: () => void): void {
    if (this.#isReleased) task();
    else (this.#whenReleased ??= []).push(task);
  }

  /** Whether the page may still be sent something. If not, the call is ended. */
  mayContinue(): boolean {
    const { connection, route } = this;
    if (this.isOver || connection.mayHear(route.service)) return !this.isOver;
    this.#fail(connection.phase === 'live' ? deny(connection, route).error : DEPARTED);
    return false;
  }

  /** Whether the page's account can take this until it is read. If not, the call is ended. */
  hasRoomFor(body: Encoded): boolean {
    if (this.#isSync || this.#fits(body)) return true;
    this.#fail(refuseForRoom(this.page, this.route).error);
    return false;
  }

  /** The same inside middleware, which hears of it by a throw. */
  requireRoomFor(body: Encoded): void {
    if (this.#fits(body)) return;
    const { error } = refuseForRoom(this.page, this.route);
    throw markAsFitForPage(fromWireError(error, labelOf(this.route)));
  }

  /** Gives what the app produced if it is valid. Otherwise the call is ended. */
  accept<Value>(checked: Checked<Value>): Value | undefined {
    if (checked.ok) return checked.value;
    this.rejectResult(checked.reason);
    return undefined;
  }

  writeResult(value: unknown): Encoded | undefined {
    return this.accept(this.route.result.writeChecked([value], this.references));
  }

  resolve(result?: Encoded): void {
    // An empty result tells a departing page nothing, and lets its next [Sync] call follow.
    const isEmptyFarewell = this.#phaseAtStart === 'departing' && !result?.leaves.length;
    if (isEmptyFarewell || this.mayContinue()) this.#reply(callMessage(RESULT, this.id, result));
    this.release();
  }

  /** For a call whose work another has done. */
  answerLike(reply: Message): void {
    if (this.mayContinue()) this.#reply({ ...reply, id: this.id });
    this.release();
  }

  threw(error: unknown): void {
    if (!this.isOver) {
      const forPage = this.accept(errorForPage(error, this.route, this.call));
      if (forPage && this.mayContinue()) this.#reply(failureMessage(this.id, forPage));
    }
    this.release();
  }

  /** Ends a call that no implementation has got. */
  turnDown(error: WireError): void {
    this.#fail(error);
    this.release();
  }

  rejectResult(reason: string): void {
    if (!this.mayContinue()) return;
    warnOnce(this.route, 'result', () => [`${labelOf(this.route)}: ${reason} (logged once)`]);
    this.#fail(refuse(this.page, this.route, 'INVALID_RESULT', reason).error);
  }

  /** Main also cancels the calls of a page that has gone. */
  cancel(): void {
    this.abort(this.page.phase === 'live' ? CANCELLED : pageIsGone());
  }

  abort(reason: Error): void {
    this.#abortReason ??= reason;
    this.#isBrokenOff ||= !this.isOver;
    this.#end();
    this.#controller?.abort(reason);
    this.onAbort?.();
  }

  /** The implementation is done. Until then even a cancelled call counts as pending. */
  release(): void {
    if (this.#isReleased) return;
    this.#isReleased = true;
    this.#whenReleased?.forEach((task) => task());
    this.#dropWorker();
    // Main counts a call until it has some reply.
    if (this.#isBrokenOff && this.connection.isMain) this.respond(callMessage(RESULT, this.id));
    if (this.#controller && !this.#controller.signal.aborted)
      this.page.lingering.add(this.#controller);
  }

  #dropWorker(): void {
    if (--this.#workers > 0) return;
    this.connection.account.pending--;
    this.#dropHeld();
  }

  #dropHeld(): void {
    this.connection.account.release(this.#heldBytes);
    this.#heldBytes = 0;
  }

  #fits(body: Encoded): boolean {
    return hasRoom(this.connection, this.route, weightOfMessage(body));
  }

  #throughMiddleware(index: number, innermost: () => unknown): unknown {
    const layer = this.route.service.settings.middleware[index];
    if (layer) return layer(this.call, () => this.#throughMiddleware(index + 1, innermost));
    const result = innermost();
    // Middleware may give up on an implementation that works on. Another thenable might run twice.
    if (index > 0 && result instanceof Promise) {
      const done = this.keepPending();
      result.then(done, done);
    }
    return result;
  }

  /** The last word of an implementation that has finished, and so has let go of its arguments. */
  #reply(reply: Message): void {
    if (this.#workers === 1) this.#dropHeld();
    // What is no larger than a refusal gains nothing by being refused.
    if (weightOfMessage(reply.body) <= 2 * OVERHEAD || this.hasRoomFor(reply.body))
      this.#end(reply);
  }

  #fail(error: WireError): void {
    this.#end(failureMessage(this.id, error));
  }

  #end(reply?: Message): void {
    if (this.isOver) return;
    this.isOver = true;
    this.connection.running.delete(this.id);
    this.trace?.replied(this.page, reply);
    this.respond(reply);
    this.onEnd?.(reply);
  }
}
