import type { WireError } from './errors.js';
import type { Patch } from './patch.js';

/** Raise this when a preload or renderer of an earlier release could misread main, or the reverse. */
export const PROTOCOL = 1;

export const HELLO_CHANNEL = 'eipc:hello';
export const SEND_CHANNEL = 'eipc:send';
export const SYNC_CHANNEL = 'eipc:sync';
export const LANE_CHANNEL = 'eipc:lane';
export const PUSH_CHANNEL = 'eipc:push';
/** Numbered, so that probing for handlers tells a page no names. */
export const routeChannel = (route: number): string => `eipc:route:${route}`;

/**
 * A page has two clients: one in its preload, which may use every interface, and one in the page's
 * own scripts, which may use the bridged ones. A client's ids are even or odd as its side is.
 */
export type Side = typeof PRELOAD_SIDE | typeof PAGE_SIDE;
export const PRELOAD_SIDE = 0;
export const PAGE_SIDE = 1;
export const sideOf = (claimed: unknown): Side =>
  claimed === PRELOAD_SIDE ? PRELOAD_SIDE : PAGE_SIDE;

export const CALL = 0;
export const RESULT = 1;
export const FAILURE = 2;
export const CANCEL = 3;
export const EVENT = 4;
export const STATE = 5;
export const PATCH = 6;
export const STALE = 7;
export const WATCH = 8;
export const ITEM = 9;
export const ACK = 10;
export const IMPLEMENT = 11;
export const CLOSED = 12;

/** Calls a method, reads a store or opens a stream. From main, it asks a [MainAPI]. */
export type Call = [type: typeof CALL, id: number, route: number, ...args: unknown[]];
export type Reply =
  | [type: typeof RESULT, id: number, value: unknown]
  | [type: typeof FAILURE, id: number, error: WireError];
export type StoreUpdate =
  | [type: typeof STATE, route: number, version: number, state: unknown]
  | [type: typeof PATCH, route: number, version: number, base: number, patch: Patch]
  // Another implementation now serves the store.
  | [type: typeof STALE, route: number];

export type Message =
  | Call
  | Reply
  | StoreUpdate
  | [type: typeof CANCEL, id: number]
  | [type: typeof EVENT, route: number, ...args: unknown[]]
  // The client has no state to patch, so the next update must be whole.
  | [type: typeof WATCH, route: number]
  | [type: typeof ITEM, id: number, value: unknown]
  | [type: typeof ACK, id: number, itemsRead: number]
  | [type: typeof IMPLEMENT, route: number, isImplemented: boolean]
  // Main no longer knows this page.
  | [type: typeof CLOSED];

/**
 * Encoded messages, or one message as it is. `contextBridge` copies a Set by
 * structured clone, whereas its own copy of a plain object fills holes and loses `__proto__` keys.
 */
export type Packet = string | Set<Message>;

/** A packet from main. One for the preload's side never reaches the page's scripts. */
export type Push = [token: string, sequence: number, side: Side, packet: Packet];

/** `pushes` are those that the blocked page must see before the reply. */
export type SyncReply = [reply: Packet, pushes: Push[]];

/** Main's answer to a preload's hello. `problem` keeps its meaning in every release. */
export interface Welcome {
  problem?: string;
  token?: string;
  /** JSON arrays of `InterfaceManifest`: with and without [ContextBridge]. */
  bridged?: string;
  unbridged?: string;
}
