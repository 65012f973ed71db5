import type { ModuleManifest } from './manifest.js';
import { PROTOCOL, type ServingProcess, type Side } from './messages.js';
import type { Sibling } from './order.js';
import type { Packet, PortMessage } from './packets.js';

/**
 * The property of `window` under which the preload gives the page its link. A page of another
 * release finds none, and uses `window[module]`.
 */
export const LINK_KEY = `__eipc${PROTOCOL}`;
/** A port cannot cross contextBridge, but it can ride on an event of this name. */
export const PORT_EVENT = 'eipc:port';
/** A page with no link has its preload ask main again by this event, which carries nothing. */
export const ASK_EVENT = 'eipc:ask';

/**
 * contextBridge copies a Set by structured clone, whereas its own copy of an array or an object
 * fills holes and loses `__proto__` keys.
 */
export type Parcel = Set<Packet>;
export const wrap = (packet: Packet): Parcel => new Set([packet]);
export const unwrap = ([packet]: Parcel): Packet => packet!;

/** The part of a `MessagePort` that a client uses. */
export interface ClientPort {
  postMessage(message: PortMessage): void;
  addEventListener(
    type: 'message' | 'close',
    listener: (event: { data?: PortMessage }) => void,
  ): void;
  start(): void;
}

/** A client, as its preload knows it. */
export interface LinkUser extends Sibling {
  meet(sibling: Sibling): void;
  /** Takes a packet that a sync reply or a fetch has brought along. */
  receive(parcel: Parcel): void;
  /** The page is on its way out, so nothing may wait for the end of a turn. */
  stopBatching(): void;
  /** The page's other side has heard that this link is over, and has gone on to the next. */
  leave(): void;
}

/** The ways to one server. They carry packets only: no `ipcRenderer`, no IPC event. */
interface Ways {
  side: Side;
  join(user: LinkUser): void;
  /** Sends in step with what Electron itself tells main of the page, which a port is not. */
  notify(packet: Packet): void;
  sendSync(parcel: Parcel): Parcel | undefined;
  /** Asks main which interfaces run in utility processes. */
  servingProcesses?: (() => ServingProcess[]) | undefined;
}

export interface Transport extends Ways {
  openPort(): ClientPort;
  /** Only the preload's client has this way, which main takes with `ipcMain.handle`. */
  invoke?(packet: Packet): Promise<Packet>;
  /** The page's link to a utility process. `lastEpoch` is that of the link which this side has lost. */
  toProcess?(process: number, lastEpoch: number): { epoch: number; link: Transport };
}

/** The page's transport as it crosses the bridge. */
export interface ExposedTransport extends Ways {
  /** Sends main the port that `dispatch` puts on a `PORT_EVENT`. False if none came. */
  takePort(dispatch: () => void): boolean;
  toProcess(process: number, lastEpoch: number): { epoch: number; link: ExposedTransport };
}

/** What main has given one side of a page. */
export interface Grant {
  /** Why nothing is exposed, where the cause is known. */
  problem: string | undefined;
  modules: ModuleManifest[];
  /** Asks main what it has added to `modules` since the last time. */
  moreModules(): ModuleManifest[];
  /** Calls the listener whenever main says that there is more, and at once if it has said so. */
  onModulesChanged(listener: () => void): void;
  /** Has an unpackaged app log why the page lacks this interface. */
  reportMissed(name: string): void;
  /** Tells main where a file lies, and gives the number that stands for that. Null if it has no path. */
  ticketFor(file: File): number | null;
}

/** What a client needs from the preload. */
export type Link = Grant & Transport;
export interface ExposedLink extends Grant, ExposedTransport {
  /**
   * The same object for every bundle of the page, whatever each takes for `window`. It is an element,
   * since the bridge copies any other object.
   */
  commonGround(): object;
}
