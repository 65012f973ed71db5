import { reuse } from '../../values/state/diff.js';
import type { CallOptions } from '../../wire/cancellation.js';
import { isThenable } from '../../wire/objects.js';
import { Listeners, report } from '../listeners.js';
import { PendingChanges, type Change } from './pending-changes.js';
import { mend, seal } from './seal.js';

/** State that main keeps. It is frozen, and a part that did not change keeps its identity. */
export interface Store<State> {
  getState(): Promise<State>;
  getStateSync(): State;
  /** Gives the function that unsubscribes. */
  onStateChange(listener: (state: State) => void): () => void;
  /** Like `onStateChange`, but it starts with the current state, as soon as there is one. */
  subscribe(listener: (state: State) => void): () => void;
  /** Shows a change at once, on top of whatever main sends, until `until` settles. */
  optimistic<Result>(change: (state: State) => State, until: Promise<Result>): Promise<Result>;
}

export type Cause = 'update' | 'read' | 'syncRead';

export interface SourceListener {
  onState(state: unknown, cause: Cause): void;
  /** Another implementation serves the store now. */
  onStale(): void;
  /** There was an update, but its state has to be read. */
  onMissed(): void;
}

/** Main's state of a store. What a read finds goes to the listener too. */
export interface Source {
  follow(listener: SourceListener): void;
  read(options: CallOptions): Promise<void>;
  readSync(options: CallOptions): unknown;
}

const NO_STATE = Symbol();

/** What a page shows of one store: main's state, with the optimistic changes on top. */
export class StoreView implements SourceListener {
  #mainState: unknown = NO_STATE;
  #shown: unknown = NO_STATE;
  #announced: unknown = NO_STATE;
  /** To `onStateChange`, what the very first read finds is no change. */
  #expectsChange = false;
  #isFollowing = false;
  #wasRead = false;
  /** Reads asked for since the one under way began, that one included. */
  #refreshesDue = 0;
  readonly #changes = new PendingChanges();
  readonly #listeners = new Listeners();
  readonly #announcements: [state: unknown, isChange: boolean][] = [];

  constructor(private readonly source: Source) {}

  with(options: CallOptions): Store<unknown> {
    return {
      // By the time the caller resumes, an update may have followed the reply.
      getState: () => this.#read(options).then(() => this.#shown),
      getStateSync: () => {
        this.#follow(true);
        const found = this.source.readSync(options);
        return Object.is(found, this.#mainState) ? this.#shown : this.#changes.over(found);
      },
      onStateChange: this.#onStateChange,
      subscribe: this.#subscribe,
      optimistic: this.#optimistic,
    };
  }

  onState(state: unknown, cause: Cause): void {
    const isChange = this.#expectsChange || cause === 'update';
    const wasOverlaid = !Object.is(this.#shown, this.#mainState);
    this.#expectsChange = true;
    this.#mainState = state;
    this.#compose(wasOverlaid);
    if (cause === 'update') this.#announce(true);
    // A sync read is often made while a component renders, which is no time to call listeners.
    else if (cause === 'syncRead') void Promise.resolve().then(() => this.#announceNews(isChange));
    else this.#announceNews(isChange);
  }

  onStale(): void {
    if (this.#wasRead || this.#mainState !== NO_STATE) this.onMissed();
  }

  onMissed(): void {
    if (this.#listeners.isEmpty) return;
    this.#expectsChange = true;
    void this.#refresh();
  }

  readonly #onStateChange = (listener: (state: unknown) => void): (() => void) => {
    const stop = this.#listen(listener, (state, isChange) => isChange && listener(state));
    this.#follow(false);
    return stop;
  };

  /** For a key, whose updates come only after a read. */
  followChanges(listener: (state: unknown) => void): () => void {
    const mayBeStale = this.#mayBeStale;
    const stop = this.#onStateChange(listener);
    if (mayBeStale) this.#read({}).catch(() => {});
    return stop;
  }

  /** For a key that main no longer sends. The next state is news, even if it is the same. */
  forget(): void {
    this.#mainState = this.#announced = NO_STATE;
    this.#listeners.emit([NO_STATE, false]);
  }

  /** With no listener, the page does not keep up with a change of implementation. */
  get #mayBeStale(): boolean {
    return this.#listeners.isEmpty || this.#mainState === NO_STATE;
  }

  readonly #subscribe = (listener: (state: unknown) => void): (() => void) =>
    this.followStates(listener, report);

  followStates(
    listener: (state: unknown) => void,
    onFailure: (error: unknown) => void,
  ): () => void {
    const mayBeStale = this.#mayBeStale;
    let last: unknown = NO_STATE;
    const hear = (state: unknown): void => {
      if (Object.is(state, last)) return;
      last = state;
      if (state !== NO_STATE) listener(state);
    };
    const stop = this.#listen(listener, hear);
    if (mayBeStale) this.#read({}).catch(onFailure);
    // From inside a listener, it starts with what the others are hearing.
    const [current] = this.#announcements[0] ?? [this.#shown];
    try {
      if (this.#mainState !== NO_STATE) hear(current);
    } catch (error) {
      report(error);
    }
    return stop;
  }

  readonly #optimistic = <Result>(
    apply: (state: unknown) => unknown,
    until: Promise<Result>,
  ): Promise<Result> => {
    if (typeof apply !== 'function' || !isThenable(until))
      throw new TypeError('optimistic takes (state) => nextState, and the promise of the call.');
    const change: Change = { apply: (state) => apply(state) };
    const show = (): void => {
      if (this.#mainState === NO_STATE) return;
      // A change may have set a Date in place.
      this.#mainState = mend(this.#mainState);
      this.#compose(true);
      this.#announceNews(true);
    };
    const settle = (wasAccepted: boolean): void => {
      this.#changes.settle(change, wasAccepted);
      show();
    };
    this.#changes.add(change);
    until.then(
      () => settle(true),
      () => settle(false),
    );
    this.#expectsChange = true;
    if (this.#mainState === NO_STATE) void this.#refresh();
    show();
    return until;
  };

  #listen(given: unknown, hear: (state: unknown, isChange: boolean) => unknown): () => void {
    return this.#listeners.add(typeof given === 'function' ? hear : (given as never));
  }

  #follow(isRead: boolean): void {
    this.#wasRead ||= isRead;
    if (!this.#isFollowing) this.source.follow(this);
    this.#isFollowing = true;
  }

  #read(options: CallOptions): Promise<void> {
    this.#follow(true);
    return this.source.read(options).catch((error: unknown) => {
      this.#expectsChange = true;
      throw error;
    });
  }

  async #refresh(): Promise<void> {
    if (++this.#refreshesDue > 1) return;
    for (; this.#refreshesDue > 0; this.#refreshesDue = Math.min(this.#refreshesDue - 1, 1)) {
      // A failed read leaves the last state, until the next update.
      await this.#read({}).catch(() => {});
    }
  }

  /** Where changes come or go, what looks the same keeps the identity that it was shown with. */
  #compose(wasOverlaid: boolean): void {
    const next = this.#changes.over(this.#mainState);
    const canReuse = this.#shown !== NO_STATE && (wasOverlaid || !this.#changes.isEmpty);
    this.#shown = canReuse ? seal(reuse(mend(this.#shown), next)) : next;
  }

  #announceNews(isChange: boolean): void {
    if (!Object.is(this.#shown, this.#announced)) this.#announce(isChange);
  }

  /** A listener that makes a change hears of it after all have heard of the one before. */
  #announce(isChange: boolean): void {
    const queue = this.#announcements;
    this.#announced = this.#shown;
    if (queue.push([this.#shown, isChange]) > 1) return;
    for (; queue.length > 0; queue.shift()) this.#listeners.emit(queue[0]!);
  }
}
