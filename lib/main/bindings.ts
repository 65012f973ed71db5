import type { Contents, Frame } from './host.js';
import type { Page } from './page.js';
import type { Route } from './services.js';
import type { StoreState } from './stores.js';

/** The place of one implementation: the whole app, a webContents or a frame. */
export interface Binding {
  implementation: Record<string, (...args: unknown[]) => unknown>;
  dispatcher: object;
  states: Map<Route, StoreState>;
}

/** Held weakly, so that a closed window takes its implementation with it. */
export class Bindings {
  private readonly byTarget = new WeakMap<object, Binding>();

  get(target: Contents | Frame | undefined): Binding | undefined {
    return this.byTarget.get(target ?? this);
  }

  set(target: Contents | Frame | undefined, binding: Binding | undefined): void {
    if (binding) this.byTarget.set(target ?? this, binding);
    else this.byTarget.delete(target ?? this);
  }

  /** The most specific one wins. */
  serving(page: Page): Binding | undefined {
    return this.get(page.frame) ?? this.get(page.contents) ?? this.get(undefined);
  }
}
