// The little of Electron that eipc uses. `eipc/testing` supplies the same in memory.
import type { Disk } from '../access/scopes/disk.js';
import type { Port, ShowDialog, ToChild } from '../server/index.js';
import type { Emitter } from '../wire/keep-listening.js';

export interface Frame {
  readonly url: string;
  readonly origin: string;
  readonly parent: Frame | null;
  readonly frames: Frame[];
  readonly detached: boolean;
  readonly processId: number;
  readonly routingId: number;
  readonly frameTreeNodeId: number;
}

export interface Contents extends Emitter {
  readonly mainFrame: Frame;
  isDestroyed(): boolean;
}

export interface ChildProcess {
  /** Settles once it has let go of its files and ports. */
  readonly ended: Promise<void>;
  on(event: 'message' | 'exit', listener: (value: unknown) => void): unknown;
  postMessage(message: ToChild, ports: Port[]): void;
  kill(): unknown;
}

export interface IpcEvent {
  readonly ports?: Port[];
  readonly sender: Contents;
  readonly senderFrame: Frame | null;
  readonly processId: number;
  readonly frameId: number;
  returnValue?: unknown;
}

export type IpcListener = (event: IpcEvent, ...args: unknown[]) => unknown;

export interface Host {
  /** True under `eipc/testing`. */
  readonly isInMemory: boolean;
  readonly isPackaged: boolean;
  readonly disk: Disk;
  getAppPath(): string;
  /** The `file:` URL that a frame's document came from, whatever it has made of its URL since. */
  loadedFileOf(frame: Frame): string | undefined;
  showDialog?: ShowDialog;
  whenReady(): Promise<unknown>;
  isQuitting(): boolean;
  fork(entry: string, options: object): ChildProcess;
  /** Runs the work that a port's message causes. */
  onPortMessage(work: () => void): void;
  ipc: {
    listen(byChannel: Record<string, IpcListener>): void;
    handle(channel: string, listener: IpcListener): void;
  };
}
