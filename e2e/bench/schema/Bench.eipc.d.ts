// Written by `eipc types`. Change the schema, not this file.
// Schema: "additions.eipc"
// Schema: "common.eipc"
/* eslint-disable */

export type RowWithBytes = {
  id: number;
  title: string;
  done: boolean;
  score: number;
  tags: string[];
  owner: Owner;
  icon?: Uint8Array;
};

export type Owner = {
  id: number;
  name: string;
};

export type Row = {
  id: number;
  title: string;
  done: boolean;
  score: number;
  tags: string[];
  owner: Owner;
};

/** What the code generator's language cannot say. */
export interface IExtrasImpl {
  putBytes: (data: Uint8Array, call: EipcCall) => number | Promise<number>;
  getBytes: (count: number, call: EipcCall) => Uint8Array | Promise<Uint8Array>;
  getRowsWithBytes: (count: number, call: EipcCall) => RowWithBytes[] | Promise<RowWithBytes[]>;
  items: (count: number, call: EipcCall) => AsyncIterable<number> | Promise<AsyncIterable<number>>;
}

/** What the code generator's language cannot say. */
export interface IExtrasRenderer {
  putBytes(data: Uint8Array | ArrayBuffer): Promise<number>;
  getBytes(count: number): Promise<Uint8Array>;
  getRowsWithBytes(count: number): Promise<RowWithBytes[]>;
  items(count: number): AsyncIterableIterator<number>;
}

export interface IExtrasEvents {}

/** What the code generator's language cannot say. */
export interface IExtrasDispatcher extends IExtrasEvents {
  /** Dispatches to these pages only. */
  to(target: DispatchTarget): IExtrasEvents;
  /** Dispatches to all pages but these. */
  except(target: DispatchTarget): IExtrasEvents;
  /** Stops serving pages. */
  dispose(): void;
}

/** Runs in a utility process. */
export interface IWorkerImpl {
  add: (a: number, b: number, call: EipcCall) => number | Promise<number>;
  work: (ms: number, call: EipcCall) => unknown;
}

/** Runs in a utility process. */
export interface IWorkerRenderer {
  add(a: number, b: number): Promise<number>;
  work(ms: number): Promise<void>;
}

export interface IWorkerEvents {}

/** Runs in a utility process. */
export interface IWorkerDispatcher extends IWorkerEvents {
  /** Dispatches to these pages only. */
  to(target: DispatchTarget): IWorkerEvents;
  /** Dispatches to all pages but these. */
  except(target: DispatchTarget): IWorkerEvents;
  /** Stops serving pages. */
  dispose(): void;
}

export interface ILoadsImpl {
  add: (a: number, b: number, call: EipcCall) => number | Promise<number>;
  putRows: (rows: Row[], call: EipcCall) => number | Promise<number>;
  getRows: (count: number, call: EipcCall) => Row[] | Promise<Row[]>;
  putText: (text: string, call: EipcCall) => number | Promise<number>;
  getText: (count: number, call: EipcCall) => string | Promise<string>;
  burst: (count: number, call: EipcCall) => unknown;
}

export interface ILoadsRenderer {
  add(a: number, b: number): Promise<number>;
  putRows(rows: Row[]): Promise<number>;
  getRows(count: number): Promise<Row[]>;
  putText(text: string): Promise<number>;
  getText(count: number): Promise<string>;
  burst(count: number): Promise<void>;
  onTick(listener: (index: number) => void): () => void;
}

export interface ILoadsEvents {
  dispatchTick(index: number): void;
}

export interface ILoadsDispatcher extends ILoadsEvents {
  /** Dispatches to these pages only. */
  to(target: DispatchTarget): ILoadsEvents;
  /** Dispatches to all pages but these. */
  except(target: DispatchTarget): ILoadsEvents;
  /** Stops serving pages. */
  dispose(): void;
}

export interface ISharedImpl {
  getInitialTableState: (call: EipcCall) => Row[] | Promise<Row[]>;
}

export interface ISharedRenderer {
  readonly table: IPCStore<Row[]>;
  readonly tableStore: IPCStore<Row[]>;
}

export interface ISharedEvents {}

export interface ISharedDispatcher extends ISharedEvents {
  updateTableStore(state: Row[]): void;
  editTableStore(edit: (draft: Row[]) => void): void;
  /** Dispatches to these pages only. */
  to(target: DispatchTarget): ISharedEvents;
  /** Dispatches to all pages but these. */
  except(target: DispatchTarget): ISharedEvents;
  /** Stops serving pages. */
  dispose(): void;
}

export type TableStoreState = StoreState<Row[]> | { state: 'missing' };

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

interface ModuleTypes {
  paths: 'additions.eipc' | 'common.eipc' | 'schema';
  main: {
    /** What the code generator's language cannot say. */
    Extras: { implementation: IExtrasImpl; dispatcher: IExtrasDispatcher };
    /** Runs in a utility process. */
    Worker: { implementation: IWorkerImpl; dispatcher: IWorkerDispatcher };
    Loads: { implementation: ILoadsImpl; dispatcher: ILoadsDispatcher };
    Shared: { implementation: ISharedImpl; dispatcher: ISharedDispatcher };
  };
  renderer: {
    /** What the code generator's language cannot say. */
    Extras: IExtrasRenderer;
    /** Runs in a utility process. */
    Worker: IWorkerRenderer;
    Loads: ILoadsRenderer;
    Shared: ISharedRenderer;
  };
  window: ModuleTypes['renderer'];
  members: {
    Extras: {
      putBytes: {
        data: Uint8Array;
      };
      getBytes: {
        count: number;
      };
      getRowsWithBytes: {
        count: number;
      };
      items: {
        count: number;
      };
    };
    Worker: {
      add: {
        a: number;
        b: number;
      };
      work: {
        ms: number;
      };
    };
    Loads: {
      add: {
        a: number;
        b: number;
      };
      putRows: {
        rows: Row[];
      };
      getRows: {
        count: number;
      };
      putText: {
        text: string;
      };
      getText: {
        count: number;
      };
      burst: {
        count: number;
      };
      tick: {
        index: number;
      };
    };
    Shared: {
      table: {};
    };
  };
  enums: {};
  errors: {};
  hooks: {
    useTableStore: () => StoreState<Row[]>;
  };
  aliases: {};
}

interface WindowWithModule {
  Bench: 'Bench' extends keyof typeof globalThis | 'name' ? unknown : ModuleTypes['window'];
}

declare global {
  interface EipcModules {
    Bench: ModuleTypes;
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
