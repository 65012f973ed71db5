// The little of Electron that eipc uses. `eipc/testing` supplies the same in memory.
import type { Port, ToChild } from '../server/control.js';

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

export interface Contents {
  readonly mainFrame: Frame;
  isDestroyed(): boolean;
  prependListener(event: string, listener: (...args: unknown[]) => void): unknown;
}

export interface ChildProcess {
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
  getAppPath(): string;
  whenReady(): Promise<unknown>;
  isQuitting(): boolean;
  fork(entry: string, options: object): ChildProcess;
  openChannel(): { port1: Port; port2: Port };
  /** Runs the work that a port's message causes. */
  onPortMessage(work: () => void): void;
  ipc: {
    on(channel: string, listener: IpcListener): unknown;
    handle(channel: string, listener: IpcListener): void;
    removeAllListeners(channel: string): unknown;
    removeHandler(channel: string): void;
  };
}
