import type { StoreState } from './store-state.js';

/** The window and the frame that show a page. The server uses them for their identity alone. */
export interface Place {
  readonly sender: object;
  readonly frame: object;
}

/** The place of one implementation: the whole app, a window or a frame. */
export interface Binding {
  implementation: Record<string, (...args: unknown[]) => unknown>;
  dispatcher: object;
  /** By route: each store's last update, or else what its last read found. */
  updates: Map<number, StoreState>;
  initialStates: Map<number, StoreState>;
}

/** Held weakly, so that a closed window takes its implementation with it. */
export class Bindings {
  private readonly byTarget = new WeakMap<object, Binding>();

  get(target: object | undefined): Binding | undefined {
    return this.byTarget.get(target ?? this);
  }

  set(target: object | undefined, binding: Binding | undefined): void {
    if (binding) this.byTarget.set(target ?? this, binding);
    else this.byTarget.delete(target ?? this);
  }

  /** The most specific one wins. */
  serving({ frame, sender }: Place): Binding | undefined {
    return this.get(frame) ?? this.get(sender) ?? this.get(undefined);
  }
}
