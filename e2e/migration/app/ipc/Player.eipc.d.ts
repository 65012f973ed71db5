// Written by `eipc types`. Change the schema, not this file.
// Schema: "../player.eipc"
/* eslint-disable */

export type Volume = number;

export type Slug = import("../rules.js").Slug;

export type Track = {
  slug: Slug;
  volume: Volume;
};

export interface IDeckImpl {
  play: (slug: Slug, volume: Volume, call: EipcCall) => boolean | Promise<boolean>;
  format: (call: EipcCall) => string | Promise<string>;
  getInitialCurrentState: (call: EipcCall) => Track | null | undefined | Promise<Track | null | undefined>;
}

export interface IDeckRenderer {
  play(slug: Slug, volume: Volume): Promise<boolean>;
  format(): string;
  onStarted(listener: (slug: string) => void): () => void;
  readonly current: IPCStore<Track | null>;
  readonly currentStore: IPCStore<Track | null>;
}

export interface IDeckEvents {
  dispatchStarted(slug: string): void;
}

export interface IDeckDispatcher extends IDeckEvents {
  updateCurrentStore(state: Track | null): void;
  editCurrentStore(edit: (draft: Track | null) => void): void;
  /** Dispatches to these pages only. */
  to(target: Target$$): IDeckEvents;
  /** Dispatches to all pages but these. */
  except(target: Target$$): IDeckEvents;
  /** Stops serving pages. */
  dispose(): void;
}

export interface IPCStore<State> {
  getState(): Promise<State>;
  getStateSync(): State;
  onStateChange(listener: (state: State) => void): () => void;
  subscribe(listener: (state: State) => void): () => void;
  optimistic<T>(change: (state: State) => State, until: Promise<T>): Promise<T>;
}

type StoreState$$<Result> =
  | { state: "loading" }
  | { state: "ready"; result: Result }
  | { state: "error"; error: Error };

type Target$$ = EipcTargets extends { target: infer Target } ? Target : never;

interface Module$$ {
  paths: "app" | "player.eipc";
  main: {
    Deck: { implementation: IDeckImpl; dispatcher: IDeckDispatcher };
  };
  renderer: {
    Deck: IDeckRenderer;
  };
  window: {
    Deck: IDeckRenderer;
  };
  enums: {};
  errors: {};
  hooks: {
    useCurrentStore: () => StoreState$$<Track | null>;
  };
  aliases: {};
}

declare global {
  interface EipcModules {
    Player: Module$$;
  }
  interface EipcCall {
    readonly origin: string;
    readonly url: string;
    readonly signal: AbortSignal;
  }
  interface EipcTargets {}
  interface Window {
    // @ts-ignore: a module may be named like a property that windows already have.
    Player: Module$$["window"];
  }
}

export {};
