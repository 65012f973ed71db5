// Written by `eipc types`. Change the schema, not this file.
// Schema: "notes.eipc"
/* eslint-disable */

// prettier-ignore
type NoteId = number;

// prettier-ignore
type Title = string;

// prettier-ignore
type Body = string;

// prettier-ignore
type Query = string;

// prettier-ignore
type Note = {
  id: NoteId;
  title: Title;
  body: Body;
  isStarred: boolean;
  editedAt: Date;
};

// prettier-ignore
type Match = {
  id: NoteId;
  title: Title;
  /** The line that holds the query. */
  line: string;
};

// prettier-ignore
export interface INotesImpl {
  /** Every note, newest first. All windows share it. */
  getInitialNotesState: ((...call: EipcCall[]) => Note[] | Promise<Note[]>) & INotesServed$$["getInitialNotesState"];
  create: ((...call: EipcCall[]) => NoteId | Promise<NoteId>) & INotesServed$$["create"];
  save: ((id: NoteId, title: Title, body: Body, ...call: EipcCall[]) => unknown) & INotesServed$$["save"];
  star: ((id: NoteId, isStarred: boolean, ...call: EipcCall[]) => unknown) & INotesServed$$["star"];
  remove: ((id: NoteId, ...call: EipcCall[]) => unknown) & INotesServed$$["remove"];
}

// prettier-ignore
interface INotesServed$$ {
  /** Every note, newest first. All windows share it. */
  getInitialNotesState: (call: EipcCall) => Note[] | Promise<Note[]>;
  create: (call: EipcCall) => NoteId | Promise<NoteId>;
  save: (id: NoteId, title: Title, body: Body, call: EipcCall) => unknown;
  star: (id: NoteId, isStarred: boolean, call: EipcCall) => unknown;
  remove: (id: NoteId, call: EipcCall) => unknown;
}

// prettier-ignore
export interface INotesRenderer {
  /** Every note, newest first. All windows share it. */
  readonly notes: IPCStore<Note[]>;
  /** Every note, newest first. All windows share it. */
  readonly notesStore: IPCStore<Note[]>;
  create(): Promise<NoteId>;
  save(id: NoteId, title: Title, body: Body): Promise<void>;
  star(id: NoteId, isStarred: boolean): Promise<void>;
  remove(id: NoteId): Promise<void>;
  /** Some window saved a note. */
  onSaved(listener: (title: Title) => void): () => void;
}

// prettier-ignore
export interface INotesEvents {
  /** Some window saved a note. */
  dispatchSaved(title: Title): void;
}

// prettier-ignore
export interface INotesDispatcher extends INotesEvents {
  /** Every note, newest first. All windows share it. */
  updateNotesStore(state: Note[]): void;
  /** Every note, newest first. All windows share it. */
  editNotesStore(edit: (draft: Note[]) => void): void;
  /** Dispatches to these pages only. */
  to(target: Target$$): INotesEvents;
  /** Dispatches to all pages but these. */
  except(target: Target$$): INotesEvents;
  /** Stops serving pages. */
  dispose(): void;
}

// prettier-ignore
/** Runs in a utility process, which the page reaches without main. */
export interface ISearchImpl {
  /** Yields matches as they are found. */
  find: ((query: Query, notes: Note[], ...call: EipcCall[]) => AsyncIterable<Match> | Promise<AsyncIterable<Match>>) & ISearchServed$$["find"];
}

// prettier-ignore
/** Runs in a utility process, which the page reaches without main. */
interface ISearchServed$$ {
  /** Yields matches as they are found. */
  find: (query: Query, notes: Note[], call: EipcCall) => AsyncIterable<Match> | Promise<AsyncIterable<Match>>;
}

// prettier-ignore
/** Runs in a utility process, which the page reaches without main. */
export interface ISearchRenderer {
  /** Yields matches as they are found. */
  find(query: Query, notes: Note[]): AsyncIterableIterator<Match>;
}

// prettier-ignore
/** Runs in a utility process, which the page reaches without main. */
export interface ISearchEvents {}

// prettier-ignore
/** Runs in a utility process, which the page reaches without main. */
export interface ISearchDispatcher extends ISearchEvents {
  /** Dispatches to these pages only. */
  to(target: Target$$): ISearchEvents;
  /** Dispatches to all pages but these. */
  except(target: Target$$): ISearchEvents;
  /** Stops serving pages. */
  dispose(): void;
}

// prettier-ignore
/** Main asks a window this before it closes. */
export interface IEditorImpl {
  /** Asks the user if there are unsaved changes. */
  mayClose: ((...call: { signal: AbortSignal }[]) => boolean | Promise<boolean>) & IEditorServed$$["mayClose"];
}

// prettier-ignore
/** Main asks a window this before it closes. */
interface IEditorServed$$ {
  /** Asks the user if there are unsaved changes. */
  mayClose: (call: { signal: AbortSignal }) => boolean | Promise<boolean>;
}

// prettier-ignore
/** Main asks a window this before it closes. */
export interface IEditorRenderer {
  setImplementation(implementation: IEditorServed$$): { dispose(): void };
}

// prettier-ignore
/** Main asks a window this before it closes. */
export interface IEditorMethods {
  /** Asks the user if there are unsaved changes. */
  mayClose(): Promise<boolean>;
}

// prettier-ignore
type NotesStoreState = StoreState$$<Note[]> | { state: "missing" };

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
  paths: "notes.eipc" | "schemas";
  main: {
    Notes: { implementation: INotesServed$$; dispatcher: INotesDispatcher };
    /** Runs in a utility process, which the page reaches without main. */
    Search: { implementation: ISearchServed$$; dispatcher: ISearchDispatcher };
    /** Main asks a window this before it closes. */
    Editor: { methods: IEditorMethods };
  };
  renderer: {
    Notes: INotesRenderer;
    /** Runs in a utility process, which the page reaches without main. */
    Search: ISearchRenderer;
    /** Main asks a window this before it closes. */
    Editor: IEditorRenderer;
  };
  window: {
    Notes: INotesRenderer;
    /** Runs in a utility process, which the page reaches without main. */
    Search: ISearchRenderer;
    /** Main asks a window this before it closes. */
    Editor: IEditorRenderer;
  };
  enums: {};
  errors: {};
  hooks: {
    /** Every note, newest first. All windows share it. */
    useNotesStore: () => StoreState$$<Note[]>;
  };
  aliases: {};
}

// prettier-ignore
interface WindowBase$$ {
  "NotesApp": "NotesApp" extends keyof typeof globalThis | "name" ? unknown : Module$$["window"];
}

// prettier-ignore
declare global {
  interface EipcModules {
    NotesApp: Module$$;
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
