import type { Scopes } from '../../access/scopes/scopes.js';
import type { Encoded, Message, Received, Side } from '../../wire/messages.js';
import type { Cells, StoreKey } from '../stores/cells.js';
import type { StoreState } from '../stores/state.js';

/** Who a page is. The server uses the objects for their identity alone, in `for`, `to` and `except`. */
export interface Whereabouts {
  /** The same in main and in a utility process, for as long as the document lasts. */
  readonly pageId: number;
  readonly traceName: string;
  /** In main: its window and its frame. */
  readonly sender?: object;
  readonly frame?: object;
  /** In main: what the app has granted. */
  readonly scopes?: Scopes;
  /** In main: tells a side of a change of modules by Electron's own way, which needs no port. */
  readonly announceModules?: (side: Side) => void;
}

/** A call that main's gate has let in, as far as passing it on needs it. */
export interface AdmittedCall {
  readonly route: { readonly id: number };
  readonly signal: AbortSignal;
}

/** What a read has found in a utility process: an update, or else an initial state. */
export interface Found {
  state: StoreState;
  isUpdate: boolean;
}

/** An implementation in a utility process. */
export interface Remote {
  /** The process's number, if pages have ports straight to it. */
  readonly directTo: number | undefined;
  /** A page has a listener. */
  start(): void;
  /** Passes on the arguments as they came, so that the process's own references see them. */
  call(call: AdmittedCall, args: Encoded): unknown;
  /** `found` runs as the reply comes, before any later update. */
  read(call: AdmittedCall, args: Encoded, found: (reply: Received) => Found): Promise<Found>;
  post(message: Message): void;
  /** Something else serves the interface now, or nothing. */
  release(): void;
}

/** Reads a store of a utility process. `keyLeaves` are the key as the page wrote it. */
export type RemoteRead = (
  call: AdmittedCall,
  request: { key: StoreKey; keyLeaves: unknown[] },
  asksForUpdates: boolean,
) => Promise<Found>;

/** The place of one implementation: the whole app, a window or a frame. */
export interface Binding {
  implementation: Record<string, (...args: unknown[]) => unknown>;
  dispatcher?: object;
  cells: Cells;
  remote?: Remote;
  readRemote?: RemoteRead;
}

/** What a utility process sends has passed through its references already. */
export const referencesFor = ({ remote }: Binding): 'run' | 'alreadyRun' =>
  remote ? 'alreadyRun' : 'run';

/** Held weakly, so that a closed window takes its implementation with it. */
export class Bindings {
  /** If so, pages may have been told of a process. */
  wasRemote = false;
  readonly #byTarget = new WeakMap<object, Binding>();

  get isRemote(): boolean {
    return this.get(undefined)?.remote !== undefined;
  }

  /** With no target, the one for the whole app. */
  get(target: object | undefined): Binding | undefined {
    return this.#byTarget.get(target ?? this);
  }

  set(target: object | undefined, binding: Binding | undefined): void {
    if (binding) this.#byTarget.set(target ?? this, binding);
    else this.#byTarget.delete(target ?? this);
    this.wasRemote ||= this.isRemote;
  }

  hasOwn({ frame, sender }: Whereabouts): boolean {
    return this.#byTarget.has(frame!) || this.#byTarget.has(sender!);
  }

  /** The most specific one wins. */
  serving({ frame, sender }: Whereabouts): Binding | undefined {
    return (frame && this.get(frame)) ?? (sender && this.get(sender)) ?? this.get(undefined);
  }
}
