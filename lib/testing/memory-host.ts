// Frames, windows and IPC in memory.
import { EventEmitter } from 'eventemitter3';
import { nodeDisk } from '../main/disk.js';
import { node } from '../node/runtime.js';
import type { Contents, Frame, Host, IpcEvent, IpcListener } from '../main/host.js';
import type { RendererIpc } from '../preload/session.js';
import { callMessage, FAILURE, plainBody } from '../wire/messages.js';
import { UNNUMBERED } from '../wire/order.js';
import { pack, type SyncReply } from '../wire/packets.js';
import { clone } from './clone.js';
import { MemoryPort, Transit } from './memory-ports.js';
import { MemoryProcess } from './memory-process.js';
import { NO_DISK } from './no-disk.js';
import { currentFolder, importAfresh, type LoadEntry } from './surroundings.js';

const ONE_THREAD = {
  needsLabel: true,
  message:
    'eipc/testing runs in one thread, so a sync call cannot wait for an async implementation or middleware',
};
const CANNOT_BLOCK: SyncReply = {
  reply: pack(UNNUMBERED, 0, [callMessage(FAILURE, 0, plainBody(ONE_THREAD))]),
  missed: [],
};

let lastId = 0;

export class MemoryFrame implements Frame {
  url = '';
  origin = 'null';
  loadedFile: string | undefined;
  routingId = ++lastId;
  detached = false;
  readonly processId = 1;
  readonly frameTreeNodeId = ++lastId;
  readonly frames: MemoryFrame[] = [];

  constructor(readonly parent: MemoryFrame | null) {}
}

export class MemoryContents extends EventEmitter implements Contents {
  readonly id = ++lastId;
  private frame: MemoryFrame | undefined = new MemoryFrame(null);
  private readonly first = new EventEmitter();

  get mainFrame(): MemoryFrame {
    if (!this.frame) throw new Error('Object has been destroyed');
    return this.frame;
  }

  prependListener(event: string, listener: (...args: unknown[]) => void): this {
    this.first.on(event, listener);
    return this;
  }

  override emit(event: string | symbol, ...args: unknown[]): boolean {
    return [this.first.emit(event, ...args), super.emit(event, ...args)].includes(true);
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
  readonly isInMemory = true;
  isPackaged = false;
  disk = node ? nodeDisk(node) : NO_DISK;
  appPath = currentFolder();
  loadEntry: LoadEntry = importAfresh;
  /** The open test pages, oldest first. */
  readonly pages: object[] = [];
  private readonly listeners = new Map<string, IpcListener>();
  private readonly handlers = new Map<string, IpcListener>();
  private readonly toMain = new Transit();
  private readonly toPages = new Transit();

  readonly onPortMessage = (work: () => void): void => work();

  readonly ipc: Host['ipc'] = {
    listen: (byChannel) => {
      for (const [channel, listener] of Object.entries(byChannel))
        this.listeners.set(channel, listener);
    },
    handle: (channel, listener) => this.handlers.set(channel, listener),
  };

  getAppPath(): string {
    return this.appPath;
  }

  loadedFileOf(frame: Frame): string | undefined {
    return (frame as MemoryFrame).loadedFile;
  }

  async whenReady(): Promise<void> {}

  isQuitting(): boolean {
    return false;
  }

  fork(entry: string): MemoryProcess {
    return new MemoryProcess(this.toMain, () => this.loadEntry(entry));
  }

  readonly openChannel = (): { port1: MemoryPort; port2: MemoryPort } => {
    const port1 = new MemoryPort(this.toMain);
    const port2 = new MemoryPort(this.toPages);
    port1.other = port2;
    port2.other = port1;
    return { port1, port2 };
  };

  /** The `ipcRenderer` of the page that `frame` now shows. */
  ipcFor(sender: MemoryContents, frame: MemoryFrame): RendererIpc<MemoryPort> {
    const { processId, routingId: frameId } = frame;
    const newEvent = (): IpcEvent => ({ sender, senderFrame: frame, processId, frameId });
    const emit = (channel: string, args: unknown[], event = newEvent()): IpcEvent => {
      this.listeners.get(channel)?.(event, ...clone(args));
      return event;
    };
    return {
      // These two only set things up. They arrive at once, so a test can listen and then dispatch.
      send: (channel, ...args) => void emit(channel, args),
      postMessage: (channel, message, ports) =>
        void emit(channel, [message], { ...newEvent(), ports }),
      invoke: (channel, ...args) => {
        const copy = clone(args);
        return new Promise((resolve, reject) =>
          this.toMain.send(() => {
            const handler = this.handlers.get(channel);
            if (handler) resolve(Promise.resolve(handler(newEvent(), ...copy)).then(clone));
            else reject(new Error(`No handler registered for '${channel}'`));
          }),
        );
      },
      sendSync: (channel, ...args) => {
        this.toMain.deliverAll();
        const event = emit(channel, args);
        // An implementation in a utility process is a few messages further away.
        this.toMain.deliverAll();
        return 'returnValue' in event ? clone(event.returnValue) : CANNOT_BLOCK;
      },
    };
  }
}
