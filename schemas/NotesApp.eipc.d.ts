// Written by `eipc types`. Change the schema, not this file.
// Schema: "notes.eipc"
/* eslint-disable */

export type NoteId = number;

export type Title = string;

export type Body = string;

export type Query = string;

export type Note = {
  id: NoteId;
  title: Title;
  body: Body;
  isStarred: boolean;
  editedAt: Date;
};

export type Match = {
  id: NoteId;
  title: Title;
  /** The line that holds the query. */
  line: string;
};

export interface INotesImpl {
  /** Every note, newest first. All windows share it. */
  getInitialNotesState: (call: EipcCall) => Note[] | Promise<Note[]>;
  create: (call: EipcCall) => NoteId | Promise<NoteId>;
  save: (id: NoteId, title: Title, body: Body, call: EipcCall) => unknown;
  star: (id: NoteId, isStarred: boolean, call: EipcCall) => unknown;
  remove: (id: NoteId, call: EipcCall) => unknown;
  /** Yields matches as they are found. */
  search: (query: Query, call: EipcCall) => AsyncIterable<Match> | Promise<AsyncIterable<Match>>;
}

export interface INotesRenderer {
  /** Every note, newest first. All windows share it. */
  readonly notes: IPCStore<Note[]>;
  /** Every note, newest first. All windows share it. */
  readonly notesStore: IPCStore<Note[]>;
  create(): Promise<NoteId>;
  save(id: NoteId, title: Title, body: Body): Promise<void>;
  star(id: NoteId, isStarred: boolean): Promise<void>;
  remove(id: NoteId): Promise<void>;
  /** Yields matches as they are found. */
  search(query: Query): AsyncIterableIterator<Match>;
  /** Some window saved a note. */
  onSaved(listener: (title: Title) => void): () => void;
}

export interface INotesEvents {
  /** Some window saved a note. */
  dispatchSaved(title: Title): void;
}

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

/** Main asks a window this before it closes. */
export interface IEditorImpl {
  /** Asks the user if there are unsaved changes. */
  mayClose: (call: { signal: AbortSignal }) => boolean | Promise<boolean>;
}

/** Main asks a window this before it closes. */
export interface IEditorRenderer {
  setImplementation(implementation: IEditorImpl): { dispose(): void };
}

/** Main asks a window this before it closes. */
export interface IEditorMethods {
  /** Asks the user if there are unsaved changes. */
  mayClose(): Promise<boolean>;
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
  paths: "notes.eipc" | "schemas";
  main: {
    Notes: { implementation: INotesImpl; dispatcher: INotesDispatcher };
    /** Main asks a window this before it closes. */
    Editor: { methods: IEditorMethods };
  };
  renderer: {
    Notes: INotesRenderer;
    /** Main asks a window this before it closes. */
    Editor: IEditorRenderer;
  };
  window: {
    Notes: INotesRenderer;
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
  interface Window {
    // @ts-ignore: a module may be named like a property that windows already have.
    NotesApp: Module$$["window"];
  }
}

export {};
