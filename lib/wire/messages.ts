import type { ModuleManifest } from './manifest.js';

/** Raise this when a preload or renderer of an earlier release could misread main, or the reverse. */
export const PROTOCOL = 3;

export const HELLO_CHANNEL = 'eipc:hello';
/** The window that said hello now holds another document. */
export const DOCUMENT_CHANNEL = 'eipc:document';
export const PORT_CHANNEL = 'eipc:port';
export const NOTICE_CHANNEL = 'eipc:notice';
export const GRANTS_CHANNEL = 'eipc:grants';
/** From main, with a side: the same as `MODULES_CHANGED`, in step with what the app itself sends. */
export const MODULES_CHANNEL = 'eipc:modules';
/** With the name of an interface that the page has tried to use, and lacks. */
export const MISSED_CHANNEL = 'eipc:missed';
export const PROCESSES_CHANNEL = 'eipc:processes';
/** From the preload, with a file's path. The page gets a number for it, and never sees the path. */
export const FILE_CHANNEL = 'eipc:file';
/** For a path that main did not take. A file that has no path has null. */
export const NO_TICKET = -1;
export const SYNC_CHANNEL = 'eipc:sync';
/** One for all methods, since Electron tells any page which channels have a handler. */
export const CALL_CHANNEL = 'eipc:call';

/**
 * A page has two clients: one in its preload, which may use every interface, and one in the page's
 * own scripts, which may use the bridged ones. A client's ids are even or odd as its side is.
 */
export type Side = typeof PRELOAD_SIDE | typeof PAGE_SIDE;
export const PRELOAD_SIDE = 0;
export const PAGE_SIDE = 1;
export const sideOf = (claimed: unknown): Side =>
  claimed === PRELOAD_SIDE ? PRELOAD_SIDE : PAGE_SIDE;

// The types of message, each with what its leaves hold.

/** Calls a method, reads a store or opens a stream; from main, asks a [MainAPI]. The arguments. */
export const CALL = 0;
/** The result. */
export const RESULT = 1;
/** One `WireError`. */
export const FAILURE = 2;
export const CANCEL = 3;
/** The arguments. */
export const EVENT = 4;
/** A store's version, whether its state is a tree, then the state. */
export const STATE = 5;
/** The same, found by a read rather than sent by an update. */
export const STATE_READ = 6;
/** A store's version, whether its state is a tree, the version to build on, then the patch. */
export const PATCH = 7;
/**
 * The store has to be read again: another implementation serves it, or a key was dropped. A process
 * gives main that key as the one leaf.
 */
export const STALE = 8;
/** The client has no state to patch, so the next one must be whole. */
export const WATCH = 9;
/** One item of a stream. */
export const ITEM = 10;
/** How many more items the page has read. */
export const ACK = 11;
/** Whether the client now implements a [MainAPI]. */
export const IMPLEMENT = 12;
/** A `RESULT` for a question that declares none, although the page's method returned one. */
export const UNDECLARED_RESULT = 13;
/**
 * For a [Queued] event: whether the client now has a listener. The id numbers its
 * subscriptions, and each `EVENT` has the id of the one that it was sent for.
 */
export const LISTEN = 14;
/** How many events of that subscription have reached a listener. */
export const HEARD = 15;
/** One `ServingProcess`. */
export const MOVED = 16;
/** The page listens to a member of a utility process, so that must run. */
export const START = 17;
/** Main has registered or removed a module that this side may use. */
export const MODULES_CHANGED = 18;
/** A page's link to a utility process is over. The id is its epoch, the route its process. One `WireError`. */
export const LINK_ENDED = 19;
/** Whether the page is frozen. If so, the reply waits until there are packets to be `Fetched`. */
export const FETCH = 20;
/**
 * The updates of a store's key end. A page gives its number for the key as the one leaf. Main gives
 * it as the id, as in each other message about a key.
 */
export const LEAVE = 21;

/** Which process serves an interface for one page. */
export interface ServingProcess {
  firstRoute: number;
  count: number;
  /** The utility process that the page talks to directly. Otherwise its calls go to main. */
  process: number | undefined;
  /** Whether the page passes the validator just now. Its calls take the same way in either case. */
  isAllowed: boolean;
}

export interface Header {
  type: number;
  /** The call that the message belongs to, or 0. */
  id: number;
  /** The member that it is for, where no call says so. */
  route: number;
}

/** Values as they travel. */
export interface Encoded {
  leaves: readonly unknown[];
  /** Roughly what they weigh. */
  bytes: number;
  /** The app's own buffers among them. A message that leaves at once needs no copy of those. */
  lent?: ReadonlySet<unknown> | undefined;
  /** What keeping them costs, once a server has worked that out. */
  weight?: number;
}

export interface Message extends Header {
  body: Encoded;
}

/** For a message that has to wait, while the app may go on changing its bytes. */
export function withOwnBytes(message: Message): Message {
  const { leaves, bytes, lent } = message.body;
  if (!lent) return message;
  const copies = leaves.map((leaf) =>
    leaf instanceof Uint8Array && lent.has(leaf.buffer) ? leaf.slice() : leaf,
  );
  return { ...message, body: { leaves: copies, bytes } };
}

/** A run of leaves, in place. */
export interface Body {
  leaves: readonly unknown[];
  start: number;
  end: number;
}

export interface Received extends Header, Body {}

/** A body of a few small leaves that no schema describes. */
export const plainBody = (...leaves: unknown[]): Encoded => ({ leaves, bytes: 0 });
export const NO_BODY = plainBody();

export const callMessage = (type: number, id: number, body = NO_BODY): Message => ({
  type,
  id,
  route: 0,
  body,
});

export const memberMessage = (type: number, route: number, body = NO_BODY): Message => ({
  type,
  id: 0,
  route,
  body,
});

/** Main's answer to a preload's hello. `problem` keeps its meaning in every release. */
export interface Welcome {
  problem?: string;
  token?: string;
  /** The interfaces with and without [ContextBridge]. */
  bridged?: ModuleManifest[];
  unbridged?: ModuleManifest[];
  /** Whether a role that the window gets later could add to them. */
  awaitsRoles?: boolean;
  /** Whether any of them may run in a utility process. */
  mayUseProcesses?: boolean;
}
