// What main and a utility process tell each other. Both ends are the app's own, and are trusted.
import type { Module } from '../schema/model.js';
import type { Side } from '../wire/messages.js';
import type { PortMessage } from '../wire/packets.js';
import type { Limits, Refusal } from './api.js';
import type { Phase } from './pages/connection.js';
import type { Way } from './pages/packet-rules.js';

/** A page as main judges it at the moment of sending. The process decides nothing about access. */
export interface PageState {
  pageId: number;
  traceName: string;
  /** Only where it has changed, since a page can make it megabytes long. */
  url: string | undefined;
  origin: string;
  phase: Phase;
  /** By the `accessKey` of each direct interface: true, or why not. */
  verdicts: Record<string, true | string>;
  heldElsewhere: number;
}

export const accessKey = (module: string, name: string): string => `${module} ${name}`;

export interface ModuleForChild {
  type: 'module';
  module: Module;
  firstRoute: number;
  /** The interfaces that only main may call. */
  throughMain: string[];
  limits: Required<Limits>;
  isPackaged: boolean;
  isTraced: boolean;
  isWatched: boolean;
  masksErrors: boolean;
  hearsRefusals: boolean;
}

/** A link is one page's connection in the process. Its first state opens it. */
export type LinkMessage = { link: number } & (
  | { type: 'state'; state: PageState }
  | { type: 'port'; side: Side }
  /** The numbers of packets that main has dealt with. */
  | { type: 'skip'; runs: [first: number, last: number][] }
  /** One that the page could not put on its port. Each is answered. */
  | { type: 'packet'; side: Side; way: Way; packet: unknown; request: number }
);

export type ToChild =
  | ModuleForChild
  | { type: 'noModule'; name: string; reason: string }
  | { type: 'unregister'; name: string }
  /** What main's own connection carries. */
  | { type: 'main'; data: PortMessage }
  | LinkMessage;

export type LinkReport = { link: number } & (
  | { type: 'answer'; request: number; reply: unknown }
  | { type: 'held'; bytes: number }
  | { type: 'cutOff'; reason: string }
);

export type ToMain =
  | { type: 'serve'; name: string }
  | { type: 'implemented'; key: string }
  /** `isInDoubt`: the entry has handled it, and may still be starting. */
  | { type: 'threw'; message: string; isInDoubt?: boolean }
  | { type: 'refused'; module: string; refusal: Refusal }
  | { type: 'trace'; line: string }
  | { type: 'main'; data: PortMessage }
  | LinkReport;

/** Electron's `MessagePortMain`, in main and in a utility process. */
export interface Port {
  on(event: 'message', listener: (event: { data: unknown }) => void): unknown;
  postMessage(message: unknown): void;
  start(): void;
  close(): void;
}

/** A utility process's end of its talk with main. */
export interface ParentPort {
  on(event: 'message', listener: (event: { data: ToChild; ports: Port[] }) => void): unknown;
  postMessage(message: ToMain): void;
}

/** `process.parentPort` is the app's too, so what eipc puts there stands under this key. */
export const PARENT_PORT_KEY = '__eipc';

/** Where eipc/testing puts the parent of an entry that it runs in the test's own process. */
export const TEST_PARENT = Symbol.for('eipc.testParent');
