// Written by `eipc types`. Change the schema, not this file.
// Schema: "../schemas/lyrics.eipc"
/* eslint-disable */

export interface ILyricsImpl {
  firstLine: (call: EipcCall) => string | Promise<string>;
}

export interface ILyricsRenderer {
  firstLine(): Promise<string>;
}

export interface ILyricsEvents {}

export interface ILyricsDispatcher extends ILyricsEvents {
  /** Dispatches to these pages only. */
  to(target: DispatchTarget): ILyricsEvents;
  /** Dispatches to all pages but these. */
  except(target: DispatchTarget): ILyricsEvents;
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

type DispatchTarget = EipcTargets extends { target: infer Target } ? Target : never;

interface ModuleTypes {
  paths: 'lyrics.eipc' | 'schemas';
  main: {
    Lyrics: { implementation: ILyricsImpl; dispatcher: ILyricsDispatcher };
  };
  renderer: {
    Lyrics: ILyricsRenderer;
  };
  window: ModuleTypes['renderer'];
  members: {
    Lyrics: {
      firstLine: {};
    };
  };
  enums: {};
  errors: {};
  hooks: {};
  aliases: {};
}

declare enum WindowKey {
  name = 'player.lyrics',
}

type ModuleOnWindow = [
  keyof { [Key in keyof globalThis.Window as Extract<Key, WindowKey>]: 0 },
] extends [never]
  ? unknown
  : 'player.lyrics' extends keyof typeof globalThis | 'name'
    ? unknown
    : ModuleTypes['window'];

interface WindowWithModule {
  // @ts-ignore
  [WindowKey.name]: ModuleOnWindow;
  // @ts-ignore
  [WindowKey.name]?: ModuleOnWindow;
}

declare global {
  interface EipcModules {
    'player.lyrics': ModuleTypes;
  }
  interface EipcCall {
    readonly origin: string;
    readonly url: string;
    readonly signal: AbortSignal;
  }
  interface EipcTargets {}
  interface EipcEnums {}
  interface Window extends WindowWithModule {}
}

export {};
