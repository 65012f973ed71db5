// Written by `eipc types`. Change the schema, not this file.
// Schema: "../schemas/player.eipc"
/* eslint-disable */

// prettier-ignore
type Kind = Enum$$<"Kind", "Open" | "closed">;

// prettier-ignore
/** Only an interface that the page lacks uses this. */
type Rank = Enum$$<"Rank", "guest" | "owner">;

// prettier-ignore
type Volume = number;

// prettier-ignore
type Slug = import("../rules.js").Slug;

// prettier-ignore
type Track = {
  slug: Slug;
  volume: Volume;
};

// prettier-ignore
export interface IDeckImpl {
  play: ((slug: Slug, volume: Volume, ...call: EipcCall[]) => boolean | Promise<boolean>) & IDeckServed$$["play"];
  info: ((prefix?: string, ...call: EipcCall[]) => string | Promise<string>) & IDeckServed$$["info"];
  flip: ((lid: Kind, ...call: EipcCall[]) => Kind | Promise<Kind>) & IDeckServed$$["flip"];
  format: ((...call: EipcCall[]) => string | Promise<string>) & IDeckServed$$["format"];
  getInitialCurrentState: ((...call: EipcCall[]) => Track | null | undefined | Promise<Track | null | undefined>) & IDeckServed$$["getInitialCurrentState"];
}

// prettier-ignore
interface IDeckServed$$ {
  play: (slug: Slug, volume: Volume, call: EipcCall) => boolean | Promise<boolean>;
  info: (prefix: string | undefined, call: EipcCall) => string | Promise<string>;
  flip: (lid: Kind, call: EipcCall) => Kind | Promise<Kind>;
  format: (call: EipcCall) => string | Promise<string>;
  getInitialCurrentState: (call: EipcCall) => Track | null | undefined | Promise<Track | null | undefined>;
}

// prettier-ignore
export interface IDeckRenderer {
  play(slug: Slug, volume: Volume): Promise<boolean>;
  info(prefix?: string): Promise<string>;
  flip(lid: Kind): Promise<Kind>;
  format(): string;
  onStarted(listener: (slug: string) => void): () => void;
  readonly current: IPCStore<Track | null>;
  readonly currentStore: IPCStore<Track | null>;
}

// prettier-ignore
export interface IDeckEvents {
  dispatchStarted(slug: string): void;
}

// prettier-ignore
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

// prettier-ignore
export interface IHiddenImpl {
  get: ((...call: EipcCall[]) => Rank | Promise<Rank>) & IHiddenServed$$["get"];
  getInitialRankState: ((...call: EipcCall[]) => Rank | Promise<Rank>) & IHiddenServed$$["getInitialRankState"];
}

// prettier-ignore
interface IHiddenServed$$ {
  get: (call: EipcCall) => Rank | Promise<Rank>;
  getInitialRankState: (call: EipcCall) => Rank | Promise<Rank>;
}

// prettier-ignore
export interface IHiddenRenderer {
  get(): Promise<Rank>;
  readonly rank: IPCStore<Rank>;
  readonly rankStore: IPCStore<Rank>;
}

// prettier-ignore
export interface IHiddenEvents {}

// prettier-ignore
export interface IHiddenDispatcher extends IHiddenEvents {
  updateRankStore(state: Rank): void;
  editRankStore(edit: (draft: Rank) => void): void;
  /** Dispatches to these pages only. */
  to(target: Target$$): IHiddenEvents;
  /** Dispatches to all pages but these. */
  except(target: Target$$): IHiddenEvents;
  /** Stops serving pages. */
  dispose(): void;
}

// prettier-ignore
export interface IDeviceImpl {
  serial: ((...call: EipcCall[]) => string | Promise<string>) & IDeviceServed$$["serial"];
}

// prettier-ignore
interface IDeviceServed$$ {
  serial: (call: EipcCall) => string | Promise<string>;
}

// prettier-ignore
export interface IDeviceRenderer {
  serial(): Promise<string>;
}

// prettier-ignore
export interface IDeviceEvents {}

// prettier-ignore
export interface IDeviceDispatcher extends IDeviceEvents {
  /** Dispatches to these pages only. */
  to(target: Target$$): IDeviceEvents;
  /** Dispatches to all pages but these. */
  except(target: Target$$): IDeviceEvents;
  /** Stops serving pages. */
  dispose(): void;
}

// prettier-ignore
type CurrentStoreState = StoreState$$<Track | null> | { state: "missing" };

// prettier-ignore
type RankStoreState = StoreState$$<Rank> | { state: "missing" };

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
type Members$$<Name extends string> = EipcEnums extends { Player: Record<Name, infer Own> } ? Extract<Own[keyof Own], string> : never;

// prettier-ignore
type Enum$$<Name extends string, Values> = Extract<Members$$<Name>, Values> | Exclude<Values, `${Members$$<Name>}`>;

// prettier-ignore
interface Module$$ {
  paths: "player.eipc" | "schemas";
  main: {
    Deck: { implementation: IDeckServed$$; dispatcher: IDeckDispatcher };
    Hidden: { implementation: IHiddenServed$$; dispatcher: IHiddenDispatcher };
    Device: { implementation: IDeviceServed$$; dispatcher: IDeviceDispatcher };
  };
  renderer: {
    Deck: IDeckRenderer;
    Hidden: IHiddenRenderer;
    Device: IDeviceRenderer;
    readonly Kind: Module$$["enums"]["Kind"];
    /** Only an interface that the page lacks uses this. */
    readonly Rank: Module$$["enums"]["Rank"];
  };
  window: {
    Deck: IDeckRenderer;
    Hidden: IHiddenRenderer;
    readonly Kind: Module$$["enums"]["Kind"];
    /** Only an interface that the page lacks uses this. */
    readonly Rank: Module$$["enums"]["Rank"];
  };
  enums: {
    readonly Kind: {
      readonly Open: Extract<Kind, "Open">;
      readonly Closed: Extract<Kind, "closed">;
    };
    /** Only an interface that the page lacks uses this. */
    readonly Rank: {
      readonly Guest: Extract<Rank, "guest">;
      readonly Owner: Extract<Rank, "owner">;
    };
  };
  errors: {};
  hooks: {
    useCurrentStore: () => StoreState$$<Track | null>;
    useRankStore: () => StoreState$$<Rank>;
  };
  aliases: {
    Deck?: "Turntable" | readonly ("Turntable")[];
  };
}

// prettier-ignore
declare enum WindowKey$$ { name = "Player" }

// prettier-ignore
type InWindow$$ =
  [keyof { [Key in keyof globalThis.Window as Extract<Key, WindowKey$$>]: 0 }] extends [never] ? unknown
  : "Player" extends keyof typeof globalThis | "name" ? unknown : Module$$["window"];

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
    Player: Module$$;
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

// prettier-ignore
declare module "./Player.eipc.js" {
  const schema$$: string & { source: string; filename: "player.eipc" };
  // @ts-ignore: frowned on in an augmentation, but obeyed.
  export default schema$$;
}
