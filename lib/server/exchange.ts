import type { Checked } from '../values/checked-payload.js';
import type { Writer } from '../values/codec.js';
import { libraryError, type WireError } from '../wire/errors.js';
import { callMessage, RESULT, type Encoded, type Message, type Side } from '../wire/messages.js';
import { isThenable } from '../wire/objects.js';
import type { Call } from './api.js';
import { CallContext } from './call-context.js';
import { pageIsGone, type Connection, type RunningCall } from './connection.js';
import { failureMessage } from './failures.js';
import { deny, refuse } from './gate.js';
import { warnOnce } from './log.js';
import { labelOf, type Route } from './services.js';
import { errorForPage } from './thrown.js';
import type { Trace } from './trace.js';

/** Sends a reply the way its call came, or just ends the wait. */
export type Respond = (reply?: Message) => void;

/** A call that the gate has let in. */
export interface Admission {
  connection: Connection;
  side: Side;
  id: number;
  route: Route;
  args: unknown[];
  respond: Respond;
  trace: Trace | undefined;
  references: Writer['references'];
}

const DEPARTED = libraryError('GONE', 'this page has been replaced or closed');

/** An admitted call, from its start to its one reply. Nothing leaves without a new access check. */
export class Exchange implements RunningCall, Admission {
  readonly connection: Connection;
  readonly side: Side;
  readonly id: number;
  readonly route: Route;
  readonly args: unknown[];
  readonly respond: Respond;
  readonly trace: Trace | undefined;
  readonly references: Writer['references'];
  readonly call: Call;
  onItemsRead: RunningCall['onItemsRead'];
  onAbort: (() => void) | undefined;
  /** True once the page has its reply or no longer wants it. */
  isOver = false;
  private readonly phaseAtStart: Connection['phase'];
  private isReleased = false;
  private controller: AbortController | undefined;
  private abortReason: Error | undefined;

  constructor({ connection, side, id, route, args, respond, trace, references }: Admission) {
    this.connection = connection;
    this.side = side;
    this.id = id;
    this.route = route;
    this.args = args;
    this.respond = respond;
    this.trace = trace;
    this.references = references;
    this.phaseAtStart = connection.phase;
    this.call = new CallContext(connection, route, args, this) as Call;
    connection.allowance.pending++;
    connection.running.set(id, this);
  }

  /** Made on demand: most calls never look at it. */
  get signal(): AbortSignal {
    if (!this.controller) {
      this.controller = new AbortController();
      if (this.connection.phase !== this.phaseAtStart) this.abortReason ??= pageIsGone();
      if (this.abortReason) this.controller.abort(this.abortReason);
      else if (this.isOver) this.connection.lingering.add(this.controller);
    }
    return this.controller.signal;
  }

  /** Runs `innermost` inside the middleware, and hands on its result once that has settled. */
  run(innermost: () => unknown, onResult: (result: unknown) => void): void {
    const onThrow = (error: unknown): void => this.threw(error);
    let result: unknown;
    try {
      result = this.throughMiddleware(0, innermost);
      if (isThenable(result)) return void Promise.resolve(result).then(onResult, onThrow);
    } catch (error) {
      return onThrow(error);
    }
    onResult(result);
  }

  /** Whether the page may still be sent something. If not, the call is ended. */
  mayContinue(): boolean {
    const { connection, route } = this;
    if (this.isOver || connection.mayHear(route.service)) return !this.isOver;
    this.reject(connection.phase === 'live' ? deny(connection, route).error : DEPARTED);
    return false;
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
    const isEmptyFarewell = this.phaseAtStart === 'departing' && !result?.leaves.length;
    if (isEmptyFarewell || this.mayContinue()) this.end(callMessage(RESULT, this.id, result));
    this.release();
  }

  threw(error: unknown): void {
    if (!this.isOver) {
      const forPage = this.accept(errorForPage(error, this.route, this.call));
      if (forPage && this.mayContinue()) this.reject(forPage);
    }
    this.release();
  }

  reject(error: WireError): void {
    this.end(failureMessage(this.id, error));
  }

  rejectResult(reason: string): void {
    if (!this.mayContinue()) return;
    warnOnce(this.route, 'result', () => [`${labelOf(this.route)}: ${reason} (logged once)`]);
    this.reject(refuse(this.connection, this.route, 'INVALID_RESULT', reason).error);
  }

  abort(reason: Error): void {
    this.abortReason ??= reason;
    this.end();
    this.controller?.abort(reason);
    this.onAbort?.();
  }

  /** The implementation is done. Until then even a cancelled call counts as pending. */
  release(): void {
    if (this.isReleased) return;
    this.isReleased = true;
    this.connection.allowance.pending--;
    if (this.controller && !this.controller.signal.aborted)
      this.connection.lingering.add(this.controller);
  }

  private throughMiddleware(index: number, innermost: () => unknown): unknown {
    const layer = this.route.service.settings.middleware[index];
    return layer
      ? layer(this.call, () => this.throughMiddleware(index + 1, innermost))
      : innermost();
  }

  private end(reply?: Message): void {
    if (this.isOver) return;
    this.isOver = true;
    this.connection.running.delete(this.id);
    this.trace?.replied(this.connection, reply);
    this.respond(reply);
  }
}
