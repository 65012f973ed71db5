import type { InterfaceManifest } from './manifest.js';
import type { Packet, Side } from './messages.js';

/** The property of `window` under which the preload gives the page its link. */
export const LINK_KEY = '__eipc';

/** What a client needs from the preload. It carries packets only: no `ipcRenderer`, no IPC event. */
export interface Link {
  protocol: number;
  /** Why nothing is exposed, where the cause is known. */
  problem: string | undefined;
  side: Side;
  /** JSON: the bridged interfaces on the page's link, and the others on the preload's. */
  manifest: string;
  /** `endTurn` is called before the other client sends, to keep the page's calls in order. */
  attach(receive: (packet: Packet) => void, endTurn: () => void): void;
  /** With a `route`, the packet is one call and takes that method's own channel. */
  send(packet: Packet, route?: number, id?: number): void;
  sendSync(packet: Packet): Packet;
}

export const manifestsOf = (link: Link): InterfaceManifest[] =>
  JSON.parse(link.manifest) as InterfaceManifest[];
