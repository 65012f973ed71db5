import type { Encoded } from '../wire/messages.js';
import type { StoreState } from './store-state.js';

/** What stands for a page in `for`, `to` and `except`. The server uses it for its identity alone. */
export interface Whereabouts {
  /** In main: its window and its frame. */
  readonly sender?: object | undefined;
  readonly frame?: object | undefined;
  /** In a utility process. */
  readonly pageId?: number | undefined;
}

/** An implementation in a utility process, as one page reaches it. */
export interface Remote {
  /** The process's number, if the page may have a port straight to it. */
  readonly directTo: number | undefined;
  /** The page has a listener, or has changed its listeners. */
  use(): void;
  /** Passes on the arguments as they came, so that the process's own references see them. */
  call(route: number, args: Encoded, signal: AbortSignal): unknown;
}

/** What `runIn` sets in place of a binding. */
export interface Delegation {
  forPage(page: Whereabouts): Binding;
  release(): void;
}

/** The place of one implementation: the whole app, a window or a frame. */
export interface Binding {
  implementation: Record<string, (...args: unknown[]) => unknown>;
  dispatcher: object;
  /** By route: each store's last update, or else what its last read found. */
  updates: Map<number, StoreState>;
  initialStates: Map<number, StoreState>;
  remote?: Remote;
}

/** What a utility process sends has passed through its references already. */
export const referencesFor = ({ remote }: Binding): 'run' | 'alreadyRun' =>
  remote ? 'alreadyRun' : 'run';

/** Held weakly, so that a closed window takes its implementation with it. */
export class Bindings {
  /** Serves the whole app, where it is set. */
  delegation: Delegation | undefined;
  /** If so, pages may have been told of a process. */
  wasDelegated = false;
  private readonly byTarget = new WeakMap<object, Binding>();

  get(target: object | undefined): Binding | undefined {
    return this.byTarget.get(target ?? this);
  }

  set(target: object | undefined, binding: Binding | undefined): void {
    if (binding) this.byTarget.set(target ?? this, binding);
    else this.byTarget.delete(target ?? this);
  }

  /** The most specific one wins. */
  serving(page: Whereabouts): Binding | undefined {
    const { frame, sender } = page;
    const own = (frame && this.get(frame)) ?? (sender && this.get(sender));
    return own ?? this.delegation?.forPage(page) ?? this.get(undefined);
  }
}
