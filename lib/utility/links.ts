// Keeps the server's connections in step with what main says of each page.
import type { Facts } from '../access/facts.js';
import { Allowance } from '../server/allowance.js';
import { LAST_CALLS_MS, type Connection } from '../server/connection.js';
import {
  accessKey,
  MAIN_ID,
  type Clearance,
  type LinkMessage,
  type ParentPort,
  type Port,
  type RelayedPacket,
} from '../server/control.js';
import {
  attachPort,
  receiveByRoute,
  receiveNotice,
  receiveSync,
  type OnPortMessage,
  type Sender,
} from '../server/inbox.js';
import type { Server } from '../server/server.js';

interface Link {
  connection: Connection;
  isMain: boolean;
  unmetered: string[];
}

const factsOf = ({ url, origin, verdicts }: Clearance): Facts => ({
  url,
  origin,
  isMainFrame: false,
  roles: [],
  conditions: verdicts,
});

export class Links {
  private readonly byId = new Map<number, Link>();
  /** By page. They outlast a link, so that opening another refills nothing. */
  private readonly allowances = new Map<number, Allowance>();

  constructor(
    private readonly server: Server,
    private readonly parent: ParentPort,
    private readonly onPortMessage: OnPortMessage,
  ) {}

  hasPage(id: unknown): boolean {
    return [...this.server.connections].some(({ pageId }) => pageId === id);
  }

  receive(id: number, message: LinkMessage, [port]: Port[]): void {
    if (message.type === 'open') return this.open(id, message);
    const link = this.byId.get(id);
    if (!link) return port?.close();
    const { connection } = link;
    switch (message.type) {
      case 'clearance':
        link.unmetered = message.clearance.unmetered;
        return this.server.setFacts(connection, factsOf(message.clearance));
      case 'port':
        return void attachPort(
          this.server,
          { ...link, side: message.side },
          port!,
          this.onPortMessage,
        );
      case 'packet':
        return this.takeRelayed(id, { ...link, side: message.side }, message);
      case 'depart':
        this.server.disconnect(connection);
        return void setTimeout(() => this.close(id), LAST_CALLS_MS).unref?.();
      case 'close':
        return this.close(id);
    }
  }

  /** Every link is granted all that is served, since main's verdicts decide. */
  modulesChanged(): void {
    for (const { connection } of this.byId.values()) {
      connection.dropUnregistered();
      connection.granted = this.server.services;
    }
  }

  private open(id: number, message: LinkMessage & { type: 'open' }): void {
    const { pageId, isMain, traceName, clearance } = message;
    const allowance = this.allowances.get(pageId) ?? new Allowance();
    this.allowances.set(pageId, allowance);
    const connection = this.server.connect({ pageId }, factsOf(clearance), allowance);
    connection.granted = this.server.services;
    connection.traceName = traceName;
    const link = { connection, isMain, unmetered: clearance.unmetered };
    connection.isUnmetered = ({ shapes, model }) =>
      isMain && link.unmetered.includes(accessKey(shapes.module.name, model.name));
    // Main only calls, and is spared the events and updates.
    if (pageId === MAIN_ID) this.server.connections.delete(connection);
    this.byId.set(id, link);
  }

  private close(id: number): void {
    const connection = this.byId.get(id)?.connection;
    if (!connection) return;
    this.byId.delete(id);
    this.server.close(connection);
    this.dropAllowanceLater(connection.pageId!);
  }

  private dropAllowanceLater(pageId: number): void {
    setTimeout(() => {
      if (this.hasPage(pageId)) return;
      if (this.allowances.get(pageId)?.pending) this.dropAllowanceLater(pageId);
      else this.allowances.delete(pageId);
    }, LAST_CALLS_MS).unref?.();
  }

  private takeRelayed(link: number, sender: Sender, relayed: RelayedPacket): void {
    const { way, packet, route, request } = relayed;
    const answer = (reply: unknown): void =>
      this.parent.postMessage({ type: 'answer', link, request: request!, reply });
    if (way === 'notice') receiveNotice(this.server, sender, packet);
    else if (way === 'sync') receiveSync(this.server, sender, packet, answer);
    else receiveByRoute(this.server, sender, route!, packet, answer);
  }
}
