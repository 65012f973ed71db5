// Written by `eipc types`. Change the schema, not this file.
// Schema: "notes.eipc"
/* eslint-disable */

/** The name of a note's file. */
export type NoteId = string;

/** A page passes a note's id, and main gets the file's real path, if that is in the granted folder. */
export type NoteFile = string;

export type Title = string;

export type Body = string;

export type Query = string;

export type Note = {
  id: NoteId;
  title: Title;
  body: Body;
  isStarred: boolean;
  attachments: string[];
  editedAt: Date;
};

/** What the list shows of a note. */
export type Heading = {
  id: NoteId;
  title: Title;
};

export type Match = {
  id: NoteId;
  title: Title;
  /** The line that holds the query. */
  line: string;
};

export interface INotesImpl {
  /** The title of every note, newest first. All windows share it. */
  getInitialHeadingsState: (call: EipcCall) => Heading[] | Promise<Heading[]>;
  /** A window gets only the note that it shows. */
  getInitialNoteState: (note: NoteFile, call: EipcCall) => Note | Promise<Note>;
  /** A window gets only the note that it shows. */
  watchNote?: (note: NoteFile, call: { signal: AbortSignal }) => unknown;
  create: (call: EipcCall) => NoteId | Promise<NoteId>;
  save: (note: NoteFile, title: Title, body: Body, call: EipcCall) => unknown;
  star: (note: NoteFile, isStarred: boolean, call: EipcCall) => unknown;
  remove: (note: NoteFile, call: EipcCall) => unknown;
  attach: (note: NoteFile, dropped: ReceivedFile, call: EipcCall) => unknown;
  /** Opens an https link in the browser. */
  open: (link: string, call: EipcCall) => unknown;
}

export interface INotesRenderer {
  /** The title of every note, newest first. All windows share it. */
  readonly headings: IPCStore<Heading[]>;
  /** The title of every note, newest first. All windows share it. */
  readonly headingsStore: IPCStore<Heading[]>;
  /** A window gets only the note that it shows. */
  note(note: NoteFile): IPCStore<Note>;
  /** A window gets only the note that it shows. */
  noteStore(note: NoteFile): IPCStore<Note>;
  create(): Promise<NoteId>;
  save(note: NoteFile, title: Title, body: Body): Promise<void>;
  star(note: NoteFile, isStarred: boolean): Promise<void>;
  remove(note: NoteFile): Promise<void>;
  attach(note: NoteFile, dropped: SentFile): Promise<void>;
  /** Opens an https link in the browser. */
  open(link: string): Promise<void>;
  /** Some window saved a note. */
  onSaved(listener: (title: Title) => void): () => void;
}

export interface INotesEvents {
  /** Some window saved a note. */
  dispatchSaved(title: Title): void;
}

export interface INotesDispatcher extends INotesEvents {
  /** The title of every note, newest first. All windows share it. */
  updateHeadingsStore(state: Heading[]): void;
  /** The title of every note, newest first. All windows share it. */
  editHeadingsStore(edit: (draft: Heading[]) => void): void;
  /** A window gets only the note that it shows. */
  updateNoteStore(note: NoteFile, state: Note): void;
  /** A window gets only the note that it shows. */
  editNoteStore(note: NoteFile, edit: (draft: Note) => void): void;
  /** A window gets only the note that it shows. */
  dropNoteStore(note: NoteFile): void;
  /** Dispatches to these pages only. */
  to(target: DispatchTarget): INotesEvents;
  /** Dispatches to all pages but these. */
  except(target: DispatchTarget): INotesEvents;
  /** Stops serving pages. */
  dispose(): void;
}

/** Runs in a utility process, which reads the notes from their files. */
export interface ISearchImpl {
  /** Yields matches as they are found. */
  find: (
    query: Query,
    notes: NoteFile[],
    call: EipcCall,
  ) => AsyncIterable<Match> | Promise<AsyncIterable<Match>>;
}

/** Runs in a utility process, which reads the notes from their files. */
export interface ISearchRenderer {
  /** Yields matches as they are found. */
  find(query: Query, notes: NoteFile[]): AsyncIterableIterator<Match>;
}

export interface ISearchEvents {}

/** Runs in a utility process, which reads the notes from their files. */
export interface ISearchDispatcher extends ISearchEvents {
  /** Dispatches to these pages only. */
  to(target: DispatchTarget): ISearchEvents;
  /** Dispatches to all pages but these. */
  except(target: DispatchTarget): ISearchEvents;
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

export type HeadingsStoreState = StoreState<Heading[]> | { state: 'missing' };

export type NoteStoreState = StoreState<Note> | { state: 'missing' };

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

/** A `file` as main gets it. */
export interface ReceivedFile {
  name: string;
  type: string;
  size: number;
  /** Null for a file that a script has made. */
  path: string | null;
}

/** Main can also pass a file that it has received to a utility process. */
type SentFile = globalThis.File | (EipcTargets extends { target: unknown } ? ReceivedFile : never);

interface ModuleTypes {
  paths: 'notes.eipc' | 'schemas';
  main: {
    Notes: { implementation: INotesImpl; dispatcher: INotesDispatcher };
    /** Runs in a utility process, which reads the notes from their files. */
    Search: { implementation: ISearchImpl; dispatcher: ISearchDispatcher };
    /** Main asks a window this before it closes. */
    Editor: { methods: IEditorMethods };
  };
  renderer: {
    Notes: INotesRenderer;
    /** Runs in a utility process, which reads the notes from their files. */
    Search: ISearchRenderer;
    /** Main asks a window this before it closes. */
    Editor: IEditorRenderer;
  };
  window: ModuleTypes['renderer'];
  members: {
    Notes: {
      headings: {};
      note: {
        note: NoteFile;
      };
      create: {};
      save: {
        note: NoteFile;
        title: Title;
        body: Body;
      };
      star: {
        note: NoteFile;
        isStarred: boolean;
      };
      remove: {
        note: NoteFile;
      };
      attach: {
        note: NoteFile;
        dropped: SentFile;
      };
      open: {
        link: string;
      };
      saved: {
        title: Title;
      };
    };
    Search: {
      find: {
        query: Query;
        notes: NoteFile[];
      };
    };
    Editor: {
      mayClose: {};
    };
  };
  enums: {};
  errors: {};
  hooks: {
    /** The title of every note, newest first. All windows share it. */
    useHeadingsStore: () => StoreState<Heading[]>;
    /** A window gets only the note that it shows. */
    useNoteStore: (note: NoteFile) => StoreState<Note>;
  };
  aliases: {};
}

interface WindowWithModule {
  NotesApp: 'NotesApp' extends keyof typeof globalThis | 'name' ? unknown : ModuleTypes['window'];
}

declare global {
  interface EipcModules {
    NotesApp: ModuleTypes;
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
