// Written by `eipc types`. Change the schema, not this file.
// Schema: "additions.eipc"
// Schema: "common.eipc"
/* eslint-disable */

// prettier-ignore
type RowWithBytes = {
  id: number;
  title: string;
  done: boolean;
  score: number;
  tags: string[];
  owner: Owner;
  icon?: Uint8Array;
};

// prettier-ignore
type Owner = {
  id: number;
  name: string;
};

// prettier-ignore
type Row = {
  id: number;
  title: string;
  done: boolean;
  score: number;
  tags: string[];
  owner: Owner;
};

// prettier-ignore
/** What the code generator's language cannot say. */
export interface IExtrasImpl {
  putBytes: ((data: Uint8Array, ...call: EipcCall[]) => number | Promise<number>) & IExtrasServed$$["putBytes"];
  getBytes: ((count: number, ...call: EipcCall[]) => Uint8Array | Promise<Uint8Array>) & IExtrasServed$$["getBytes"];
  getRowsWithBytes: ((count: number, ...call: EipcCall[]) => RowWithBytes[] | Promise<RowWithBytes[]>) & IExtrasServed$$["getRowsWithBytes"];
  items: ((count: number, ...call: EipcCall[]) => AsyncIterable<number> | Promise<AsyncIterable<number>>) & IExtrasServed$$["items"];
}

// prettier-ignore
/** What the code generator's language cannot say. */
interface IExtrasServed$$ {
  putBytes: (data: Uint8Array, call: EipcCall) => number | Promise<number>;
  getBytes: (count: number, call: EipcCall) => Uint8Array | Promise<Uint8Array>;
  getRowsWithBytes: (count: number, call: EipcCall) => RowWithBytes[] | Promise<RowWithBytes[]>;
  items: (count: number, call: EipcCall) => AsyncIterable<number> | Promise<AsyncIterable<number>>;
}

// prettier-ignore
/** What the code generator's language cannot say. */
export interface IExtrasRenderer {
  putBytes(data: Uint8Array | ArrayBuffer): Promise<number>;
  getBytes(count: number): Promise<Uint8Array>;
  getRowsWithBytes(count: number): Promise<RowWithBytes[]>;
  items(count: number): AsyncIterableIterator<number>;
}

// prettier-ignore
/** What the code generator's language cannot say. */
export interface IExtrasEvents {}

// prettier-ignore
/** What the code generator's language cannot say. */
export interface IExtrasDispatcher extends IExtrasEvents {
  /** Dispatches to these pages only. */
  to(target: Target$$): IExtrasEvents;
  /** Dispatches to all pages but these. */
  except(target: Target$$): IExtrasEvents;
  /** Stops serving pages. */
  dispose(): void;
}

// prettier-ignore
/** Runs in a utility process. */
export interface IWorkerImpl {
  add: ((a: number, b: number, ...call: EipcCall[]) => number | Promise<number>) & IWorkerServed$$["add"];
  work: ((ms: number, ...call: EipcCall[]) => unknown) & IWorkerServed$$["work"];
}

// prettier-ignore
/** Runs in a utility process. */
interface IWorkerServed$$ {
  add: (a: number, b: number, call: EipcCall) => number | Promise<number>;
  work: (ms: number, call: EipcCall) => unknown;
}

// prettier-ignore
/** Runs in a utility process. */
export interface IWorkerRenderer {
  add(a: number, b: number): Promise<number>;
  work(ms: number): Promise<void>;
}

// prettier-ignore
/** Runs in a utility process. */
export interface IWorkerEvents {}

// prettier-ignore
/** Runs in a utility process. */
export interface IWorkerDispatcher extends IWorkerEvents {
  /** Dispatches to these pages only. */
  to(target: Target$$): IWorkerEvents;
  /** Dispatches to all pages but these. */
  except(target: Target$$): IWorkerEvents;
  /** Stops serving pages. */
  dispose(): void;
}

// prettier-ignore
export interface ILoadsImpl {
  add: ((a: number, b: number, ...call: EipcCall[]) => number | Promise<number>) & ILoadsServed$$["add"];
  putRows: ((rows: Row[], ...call: EipcCall[]) => number | Promise<number>) & ILoadsServed$$["putRows"];
  getRows: ((count: number, ...call: EipcCall[]) => Row[] | Promise<Row[]>) & ILoadsServed$$["getRows"];
  putText: ((text: string, ...call: EipcCall[]) => number | Promise<number>) & ILoadsServed$$["putText"];
  getText: ((count: number, ...call: EipcCall[]) => string | Promise<string>) & ILoadsServed$$["getText"];
  burst: ((count: number, ...call: EipcCall[]) => unknown) & ILoadsServed$$["burst"];
}

// prettier-ignore
interface ILoadsServed$$ {
  add: (a: number, b: number, call: EipcCall) => number | Promise<number>;
  putRows: (rows: Row[], call: EipcCall) => number | Promise<number>;
  getRows: (count: number, call: EipcCall) => Row[] | Promise<Row[]>;
  putText: (text: string, call: EipcCall) => number | Promise<number>;
  getText: (count: number, call: EipcCall) => string | Promise<string>;
  burst: (count: number, call: EipcCall) => unknown;
}

// prettier-ignore
export interface ILoadsRenderer {
  add(a: number, b: number): Promise<number>;
  putRows(rows: Row[]): Promise<number>;
  getRows(count: number): Promise<Row[]>;
  putText(text: string): Promise<number>;
  getText(count: number): Promise<string>;
  burst(count: number): Promise<void>;
  onTick(listener: (index: number) => void): () => void;
}

// prettier-ignore
export interface ILoadsEvents {
  dispatchTick(index: number): void;
}

// prettier-ignore
export interface ILoadsDispatcher extends ILoadsEvents {
  /** Dispatches to these pages only. */
  to(target: Target$$): ILoadsEvents;
  /** Dispatches to all pages but these. */
  except(target: Target$$): ILoadsEvents;
  /** Stops serving pages. */
  dispose(): void;
}

// prettier-ignore
export interface ISharedImpl {
  getInitialTableState: ((...call: EipcCall[]) => Row[] | Promise<Row[]>) & ISharedServed$$["getInitialTableState"];
}

// prettier-ignore
interface ISharedServed$$ {
  getInitialTableState: (call: EipcCall) => Row[] | Promise<Row[]>;
}

// prettier-ignore
export interface ISharedRenderer {
  readonly table: IPCStore<Row[]>;
  readonly tableStore: IPCStore<Row[]>;
}

// prettier-ignore
export interface ISharedEvents {}

// prettier-ignore
export interface ISharedDispatcher extends ISharedEvents {
  updateTableStore(state: Row[]): void;
  editTableStore(edit: (draft: Row[]) => void): void;
  /** Dispatches to these pages only. */
  to(target: Target$$): ISharedEvents;
  /** Dispatches to all pages but these. */
  except(target: Target$$): ISharedEvents;
  /** Stops serving pages. */
  dispose(): void;
}

// prettier-ignore
type TableStoreState = StoreState$$<Row[]> | { state: "missing" };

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
  paths: "additions.eipc" | "common.eipc" | "schema";
  main: {
    /** What the code generator's language cannot say. */
    Extras: { implementation: IExtrasServed$$; dispatcher: IExtrasDispatcher };
    /** Runs in a utility process. */
    Worker: { implementation: IWorkerServed$$; dispatcher: IWorkerDispatcher };
    Loads: { implementation: ILoadsServed$$; dispatcher: ILoadsDispatcher };
    Shared: { implementation: ISharedServed$$; dispatcher: ISharedDispatcher };
  };
  renderer: {
    /** What the code generator's language cannot say. */
    Extras: IExtrasRenderer;
    /** Runs in a utility process. */
    Worker: IWorkerRenderer;
    Loads: ILoadsRenderer;
    Shared: ISharedRenderer;
  };
  window: {
    /** What the code generator's language cannot say. */
    Extras: IExtrasRenderer;
    /** Runs in a utility process. */
    Worker: IWorkerRenderer;
    Loads: ILoadsRenderer;
    Shared: ISharedRenderer;
  };
  enums: {};
  errors: {};
  hooks: {
    useTableStore: () => StoreState$$<Row[]>;
  };
  aliases: {};
}

// prettier-ignore
interface WindowBase$$ {
  "Bench": "Bench" extends keyof typeof globalThis | "name" ? unknown : Module$$["window"];
}

// prettier-ignore
declare global {
  interface EipcModules {
    Bench: Module$$;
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
