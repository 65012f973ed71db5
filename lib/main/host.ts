// The little of Electron that eipc uses. `eipc/testing` supplies the same in memory.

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

export interface Port {
  on(event: 'message', listener: (event: { data: unknown }) => void): unknown;
  postMessage(message: unknown): void;
  start(): void;
  close(): void;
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
  readonly isPackaged: boolean;
  getAppPath(): string;
  /** Runs the work that a port's message causes. */
  onPortMessage(work: () => void): void;
  ipc: {
    on(channel: string, listener: IpcListener): unknown;
    handle(channel: string, listener: IpcListener): void;
    removeAllListeners(channel: string): unknown;
    removeHandler(channel: string): void;
  };
}
