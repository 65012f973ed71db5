// Frames, windows and IPC in memory. Values are cloned and delivered later, as between processes.
import { EventEmitter } from 'node:events';
import timers from 'node:timers';
import type { Contents, Frame, Host, IpcEvent, IpcListener } from '../main/host.js';
import type { RendererIpc } from '../preload/links.js';
import { pack, toPacket } from '../wire/codec.js';
import { FAILURE, type Push, type SyncReply } from '../wire/messages.js';

// Taken now, so that a test's fake timers do not stop messages.
const { setImmediate } = timers;

const CANNOT_BLOCK: SyncReply = [
  toPacket(
    pack([
      FAILURE,
      0,
      {
        needsLabel: true,
        message:
          'eipc/testing runs in one thread, so a sync call cannot wait for an async implementation or middleware',
      },
    ]),
  ),
  [],
];

let lastId = 0;

export class MemoryFrame implements Frame {
  url = '';
  origin = 'null';
  routingId = ++lastId;
  detached = false;
  readonly processId = 1;
  readonly frameTreeNodeId = ++lastId;
  readonly frames: MemoryFrame[] = [];
  /** The preload's listener, for the page that the frame now shows. */
  onPush: ((event: unknown, push: Push) => void) | undefined;

  constructor(readonly parent: MemoryFrame | null) {}

  postMessage(_channel: string, message: unknown): void {
    const push = structuredClone(message) as Push;
    const { onPush } = this;
    setImmediate(() => onPush === this.onPush && onPush?.({}, push));
  }
}

export class MemoryContents extends EventEmitter implements Contents {
  readonly id = ++lastId;
  private frame: MemoryFrame | undefined = new MemoryFrame(null);

  get mainFrame(): MemoryFrame {
    if (!this.frame) throw new Error('Object has been destroyed');
    return this.frame;
  }

  isDestroyed(): boolean {
    return !this.frame;
  }

  destroy(): void {
    this.frame = undefined;
    this.emit('destroyed');
  }
}

export class MemoryHost implements Host {
  isPackaged = false;
  appPath = process.cwd();
  /** The open test pages, oldest first. */
  readonly pages: object[] = [];
  private readonly listeners = new Map<string, IpcListener>();
  private readonly handlers = new Map<string, IpcListener>();
  private readonly inFlight: (() => void)[] = [];

  readonly ipc: Host['ipc'] = {
    on: (channel, listener) => this.listeners.set(channel, listener),
    handle: (channel, listener) => this.handlers.set(channel, listener),
    removeAllListeners: (channel) => this.listeners.delete(channel),
    removeHandler: (channel) => this.handlers.delete(channel),
  };

  getAppPath(): string {
    return this.appPath;
  }

  /** The `ipcRenderer` of the page that `frame` now shows. */
  ipcFor(sender: MemoryContents, frame: MemoryFrame): RendererIpc {
    const { processId, routingId: frameId } = frame;
    const newEvent = (): IpcEvent => ({ sender, senderFrame: frame, processId, frameId });
    const post = (channel: string, args: unknown[], onResult?: (result: unknown) => void): void => {
      const copy = structuredClone(args);
      this.inFlight.push(() => {
        const listener = (onResult ? this.handlers : this.listeners).get(channel);
        const result = listener?.(newEvent(), ...copy);
        onResult?.(
          listener ? result : Promise.reject(new Error(`No handler registered for '${channel}'`)),
        );
      });
      setImmediate(() => this.inFlight.shift()?.());
    };
    return {
      on: (_channel, listener) => (frame.onPush = listener),
      send: (channel, ...args) => post(channel, args),
      invoke: (channel, ...args) => new Promise((resolve) => post(channel, args, resolve)),
      sendSync: (channel, ...args) => {
        const copy = structuredClone(args);
        while (this.inFlight.length > 0) this.inFlight.shift()!();
        const event = newEvent();
        this.listeners.get(channel)?.(event, ...copy);
        return 'returnValue' in event ? structuredClone(event.returnValue) : CANNOT_BLOCK;
      },
    };
  }
}
