// Written by `eipc types`. Change the schema, not this file.
// Schema: "../schemas/lyrics.eipc"
/* eslint-disable */

// prettier-ignore
export interface ILyricsImpl {
  firstLine: ((...call: EipcCall[]) => string | Promise<string>) & ILyricsServed$$["firstLine"];
}

// prettier-ignore
interface ILyricsServed$$ {
  firstLine: (call: EipcCall) => string | Promise<string>;
}

// prettier-ignore
export interface ILyricsRenderer {
  firstLine(): Promise<string>;
}

// prettier-ignore
export interface ILyricsEvents {}

// prettier-ignore
export interface ILyricsDispatcher extends ILyricsEvents {
  /** Dispatches to these pages only. */
  to(target: Target$$): ILyricsEvents;
  /** Dispatches to all pages but these. */
  except(target: Target$$): ILyricsEvents;
  /** Stops serving pages. */
  dispose(): void;
}

// prettier-ignore
type StoreState$$<Result> =
  | { state: "loading" }
  | { state: "ready"; result: Result }
  | { state: "error"; error: Error };

// prettier-ignore
export interface IPCStore<State> {
  getState(): Promise<State>;
  getStateSync(): State;
  onStateChange(listener: (state: State) => void): () => void;
  subscribe(listener: (state: State) => void): () => void;
  optimistic<T>(change: (state: State) => State, until: Promise<T>): Promise<T>;
}

// prettier-ignore
type Target$$ = EipcTargets extends { target: infer Target } ? Target : never;

// prettier-ignore
interface Module$$ {
  paths: "lyrics.eipc" | "schemas";
  main: {
    Lyrics: { implementation: ILyricsServed$$; dispatcher: ILyricsDispatcher };
  };
  renderer: {
    Lyrics: ILyricsRenderer;
  };
  window: {
    Lyrics: ILyricsRenderer;
  };
  enums: {};
  errors: {};
  hooks: {};
  aliases: {};
}

// prettier-ignore
declare enum WindowKey$$ { name = "player.lyrics" }

// prettier-ignore
type InWindow$$ =
  [keyof { [Key in keyof globalThis.Window as Extract<Key, WindowKey$$>]: 0 }] extends [never] ? unknown
  : "player.lyrics" extends keyof typeof globalThis | "name" ? unknown : Module$$["window"];

// prettier-ignore
interface WindowBase$$ {
  // @ts-ignore
  [WindowKey$$.name]: InWindow$$;
  // @ts-ignore
  [WindowKey$$.name]?: InWindow$$;
}

// prettier-ignore
declare global {
  interface EipcModules {
    "player.lyrics": Module$$;
  }
  interface EipcCall {
    readonly origin: string;
    readonly url: string;
    readonly signal: AbortSignal;
  }
  interface EipcTargets {}
  interface EipcEnums {}
  interface Window extends WindowBase$$ {}
}
