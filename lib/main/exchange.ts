import type { Checked } from '../validate/values.js';
import { pack, type Packed } from '../wire/codec.js';
import type { WireError } from '../wire/errors.js';
import { FAILURE, RESULT, type Side } from '../wire/messages.js';
import { isThenable } from '../wire/objects.js';
import type { Call } from './api.js';
import { CallContext } from './call-context.js';
import { deny, refuse } from './gate.js';
import { warnOnce } from './log.js';
import type { Page, RunningCall } from './page.js';
import { labelOf, type Route } from './services.js';
import { errorForPage } from './thrown.js';

/** Sends a reply the way its call came, or just ends the wait. False if it cannot be cloned. */
export type Respond = (packed?: Packed) => boolean;

export const UNCLONEABLE =
  'the value cannot be cloned: it holds a function, a symbol or a Proxy, or is over 1,000 levels deep';

/** An admitted call, from its start to its one reply. Nothing leaves without a new access check. */
export class Exchange implements RunningCall {
  readonly call: Call;
  onItemsRead: RunningCall['onItemsRead'];
  onAbort: (() => void) | undefined;
  /** True once the page has its reply or no longer wants it. */
  isOver = false;
  private isReleased = false;
  private controller: AbortController | undefined;
  private abortReason: Error | undefined;

  constructor(
    readonly page: Page,
    readonly side: Side,
    readonly id: number,
    readonly route: Route,
    readonly args: unknown[],
    private readonly respond: Respond,
  ) {
    this.call = new CallContext(this);
    page.budget.pending++;
    page.running.set(id, this);
  }

  /** Made on demand: most calls never look at it. */
  get signal(): AbortSignal {
    if (!this.controller) {
      this.controller = new AbortController();
      const reason = this.abortReason ?? this.page.closeReason;
      if (reason) this.controller.abort(reason);
      else if (this.isOver) this.page.lingering.add(this.controller);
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
    if (!this.isOver && !this.page.mayUse(this.route.service))
      this.reject(deny(this.page, this.route).error);
    return !this.isOver;
  }

  /** Validates what the app produced. If it is invalid, the call is ended. */
  check(value: unknown): Checked {
    const checked = this.route.validator.checkResult(value);
    if (!checked.ok) this.rejectResult(checked.reason);
    return checked;
  }

  resolve(value: unknown, isPlainTree?: boolean): void {
    if (this.mayContinue() && !this.end(pack([RESULT, this.id, value], isPlainTree)))
      this.rejectResult(UNCLONEABLE);
    this.release();
  }

  threw(error: unknown): void {
    if (this.mayContinue()) this.reject(errorForPage(error, this.route, this.call));
    this.release();
  }

  reject(error: WireError): void {
    if (!this.end(pack([FAILURE, this.id, error])))
      this.end(pack([FAILURE, this.id, { ...error, data: undefined }]));
  }

  rejectResult(reason: string): void {
    if (this.isOver) return;
    warnOnce(this.route, 'result', () => [`${labelOf(this.route)}: ${reason} (logged once)`]);
    this.reject(refuse(this.page, this.route, 'INVALID_RESULT', reason).error);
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
    this.page.budget.pending--;
    if (this.controller && !this.controller.signal.aborted)
      this.page.lingering.add(this.controller);
  }

  private throughMiddleware(index: number, innermost: () => unknown): unknown {
    const layer = this.route.service.settings.middleware[index];
    return layer
      ? layer(this.call, () => this.throughMiddleware(index + 1, innermost))
      : innermost();
  }

  private end(packed?: Packed): boolean {
    if (this.isOver) return true;
    // Set first, since responding can run the app's microtasks.
    this.isOver = true;
    this.isOver = this.respond(packed);
    if (this.isOver) this.page.running.delete(this.id);
    return this.isOver;
  }
}
