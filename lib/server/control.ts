// What main and a utility process tell each other. Both ends are the app's own, and are trusted.
import type { Module } from '../schema/model.js';
import type { Side } from '../wire/messages.js';
import type { Limits, Refusal } from './api.js';

/** A page as main has judged it. The process decides nothing about access. */
export interface Clearance {
  url: string;
  origin: string;
  /** By the interface's `accessKey`: true, or why not. */
  verdicts: Record<string, true | string>;
  /** The interfaces whose calls count toward no limit here, since main's gate has counted them. */
  unmetered: string[];
}

/** The `pageId` of main's own calls. */
export const MAIN_ID = 0;

export const accessKey = (module: string, name: string): string => `${module} ${name}`;

export interface ModuleForChild {
  type: 'module';
  module: Module;
  firstRoute: number;
  limits: Limits;
  isPackaged: boolean;
  isTraced: boolean;
  masksErrors: boolean;
  hearsRefusals: boolean;
}

/** A packet that the page could not put on its port. With a `request`, the page awaits an answer. */
export interface RelayedPacket {
  type: 'packet';
  side: Side;
  way: 'notice' | 'sync' | 'route';
  packet: unknown;
  route?: number;
  request?: number;
}

/** A link is one connection in the process: a page's own, or one that main uses on its behalf. */
export type LinkMessage =
  | {
      type: 'open';
      pageId: number;
      isMain: boolean;
      traceName: string | undefined;
      clearance: Clearance;
    }
  | { type: 'clearance'; clearance: Clearance }
  | { type: 'port'; side: Side }
  | RelayedPacket
  | { type: 'depart' | 'close' };

export type ToChild =
  /** Brings the port on which the others come. */
  | { type: 'control' }
  | ModuleForChild
  | { type: 'ping'; link: number }
  | { type: 'unregister'; name: string }
  | { type: 'noModule'; name: string; reason: string }
  | (LinkMessage & { link: number });

export type ToMain =
  | { type: 'serve'; name: string }
  | { type: 'pong'; link: number }
  | { type: 'implemented'; key: string }
  | { type: 'answer'; link: number; request: number; reply: unknown }
  | { type: 'refused'; module: string; refusal: Refusal }
  | { type: 'trace'; line: string }
  | { type: 'threw'; message: string };

/** Electron's `MessagePortMain`, in main and in a utility process. */
export interface Port {
  on(event: 'message' | 'close', listener: (event: { data: unknown }) => void): unknown;
  postMessage(message: unknown): void;
  start(): void;
  close(): void;
}

/** `process.parentPort`. */
export interface ParentPort {
  on(event: 'message', listener: (event: { data: ToChild | null; ports: Port[] }) => void): unknown;
  postMessage(message: ToMain): void;
}

/** Where eipc/testing puts the parent of an entry that it runs in the test's own process. */
export const TEST_PARENT = Symbol.for('eipc.testParent');
