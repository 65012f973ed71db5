// Written by `eipc types`. Change the schema, not this file.
// Schema: "../schemas/player.eipc"
/* eslint-disable */

export type Kind = SchemaEnum<'Kind', 'Open' | 'closed'>;

/** Only an interface that the page lacks uses this. */
export type Rank = SchemaEnum<'Rank', 'guest' | 'owner'>;

export type Volume = number;

export type Slug = import('../rules.js').Slug;

export type Track = {
  slug: Slug;
  volume: Volume;
};

export interface IDeckImpl {
  play: (slug: Slug, volume: Volume, call: EipcCall) => boolean | Promise<boolean>;
  info: (prefix: string | undefined, call: EipcCall) => string | Promise<string>;
  flip: (lid: Kind, call: EipcCall) => Kind | Promise<Kind>;
  format: (call: EipcCall) => string | Promise<string>;
  getInitialCurrentState: (
    call: EipcCall,
  ) => Track | null | undefined | Promise<Track | null | undefined>;
}

export interface IDeckRenderer {
  play(slug: Slug, volume: Volume): Promise<boolean>;
  info(prefix?: string): Promise<string>;
  flip(lid: Kind): Promise<Kind>;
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
  to(target: DispatchTarget): IDeckEvents;
  /** Dispatches to all pages but these. */
  except(target: DispatchTarget): IDeckEvents;
  /** Stops serving pages. */
  dispose(): void;
}

export interface IHiddenImpl {
  get: (call: EipcCall) => Rank | Promise<Rank>;
  getInitialRankState: (call: EipcCall) => Rank | Promise<Rank>;
}

export interface IHiddenRenderer {
  get(): Promise<Rank>;
  readonly rank: IPCStore<Rank>;
  readonly rankStore: IPCStore<Rank>;
}

export interface IHiddenEvents {}

export interface IHiddenDispatcher extends IHiddenEvents {
  updateRankStore(state: Rank): void;
  editRankStore(edit: (draft: Rank) => void): void;
  /** Dispatches to these pages only. */
  to(target: DispatchTarget): IHiddenEvents;
  /** Dispatches to all pages but these. */
  except(target: DispatchTarget): IHiddenEvents;
  /** Stops serving pages. */
  dispose(): void;
}

export interface IDeviceImpl {
  serial: (call: EipcCall) => string | Promise<string>;
}

export interface IDeviceRenderer {
  serial(): Promise<string>;
}

export interface IDeviceEvents {}

export interface IDeviceDispatcher extends IDeviceEvents {
  /** Dispatches to these pages only. */
  to(target: DispatchTarget): IDeviceEvents;
  /** Dispatches to all pages but these. */
  except(target: DispatchTarget): IDeviceEvents;
  /** Stops serving pages. */
  dispose(): void;
}

export type CurrentStoreState = StoreState<Track | null> | { state: 'missing' };

export type RankStoreState = StoreState<Rank> | { state: 'missing' };

type StoreState<Result> =
  | { state: 'loading' }
  | { state: 'ready'; result: Result }
  | { state: 'error'; error: Error & { code?: string | number } };

export interface IPCStore<State> {
  getState(): Promise<State>;
  getStateSync(): State;
  onStateChange(listener: (state: State) => void): () => void;
  subscribe(listener: (state: State) => void): () => void;
  optimistic<T>(change: (state: State) => State, until: Promise<T>): Promise<T>;
}

type DispatchTarget = EipcTargets extends { target: infer Target } ? Target : never;

type AppEnumMembers<Name extends string> = EipcEnums extends { Player: Record<Name, infer Own> }
  ? Extract<Own[keyof Own], string>
  : never;

/** The values as strings, or as members of the enum that the app names in `EipcEnums`. */
type SchemaEnum<Name extends string, Values> =
  Extract<AppEnumMembers<Name>, Values> | Exclude<Values, `${AppEnumMembers<Name>}`>;

interface ModuleTypes {
  paths: 'player.eipc' | 'schemas';
  main: {
    Deck: { implementation: IDeckImpl; dispatcher: IDeckDispatcher };
    Hidden: { implementation: IHiddenImpl; dispatcher: IHiddenDispatcher };
    Device: { implementation: IDeviceImpl; dispatcher: IDeviceDispatcher };
  };
  renderer: {
    Deck: IDeckRenderer;
    Hidden: IHiddenRenderer;
    Device: IDeviceRenderer;
    readonly Kind: ModuleTypes['enums']['Kind'];
    /** Only an interface that the page lacks uses this. */
    readonly Rank: ModuleTypes['enums']['Rank'];
  };
  window: {
    Deck: IDeckRenderer;
    Hidden: IHiddenRenderer;
    readonly Kind: ModuleTypes['enums']['Kind'];
    /** Only an interface that the page lacks uses this. */
    readonly Rank: ModuleTypes['enums']['Rank'];
  };
  members: {
    Deck: {
      play: {
        slug: Slug;
        volume: Volume;
      };
      info: {
        prefix: string;
      };
      flip: {
        lid: Kind;
      };
      format: {};
      started: {
        slug: string;
      };
      current: {};
    };
    Hidden: {
      get: {};
      rank: {};
    };
    Device: {
      serial: {};
    };
  };
  enums: {
    readonly Kind: {
      readonly Open: Extract<Kind, 'Open'>;
      readonly Closed: Extract<Kind, 'closed'>;
    };
    /** Only an interface that the page lacks uses this. */
    readonly Rank: {
      readonly Guest: Extract<Rank, 'guest'>;
      readonly Owner: Extract<Rank, 'owner'>;
    };
  };
  errors: {};
  hooks: {
    useCurrentStore: () => StoreState<Track | null>;
    useRankStore: () => StoreState<Rank>;
  };
  aliases: {
    Deck?: 'Turntable' | readonly 'Turntable'[];
  };
}

declare enum WindowKey {
  name = 'Player',
}

type ModuleOnWindow = [
  keyof { [Key in keyof globalThis.Window as Extract<Key, WindowKey>]: 0 },
] extends [never]
  ? unknown
  : 'Player' extends keyof typeof globalThis | 'name'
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
    Player: ModuleTypes;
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

declare const schema: string & { source: string; filename: 'player.eipc' };
export default schema;

export {};
