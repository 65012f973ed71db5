// Keeps the server's connections in step with what main says of each page.
import type { Facts } from '../access/facts.js';
import { Allowance } from '../server/allowance.js';
import { LAST_CALLS_MS, type Connection } from '../server/connection.js';
import type { Clearance, LinkMessage, ParentPort, Port, RelayedPacket } from '../server/control.js';
import {
  receiveByPort,
  receiveByRoute,
  receiveNotice,
  receiveSync,
  type Sender,
} from '../server/inbox.js';
import type { Server } from '../server/server.js';

interface Link {
  connection: Connection;
  isMain: boolean;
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
        return this.server.setFacts(connection, factsOf(message.clearance));
      case 'port':
        return this.attach({ ...link, side: message.side }, port!);
      case 'packet':
        return this.takeRelayed(id, { ...link, side: message.side }, message);
      case 'depart':
        this.server.disconnect(connection);
        return void setTimeout(() => this.close(id), LAST_CALLS_MS);
      case 'close':
        return this.close(id);
    }
  }

  /** A module that is served later is for the pages that are here already, too. */
  grantAll(): void {
    for (const { connection } of this.byId.values()) connection.granted = this.server.services;
  }

  private open(id: number, { pageId, isMain, clearance }: LinkMessage & { type: 'open' }): void {
    const allowance = this.allowances.get(pageId) ?? new Allowance();
    this.allowances.set(pageId, allowance);
    const connection = this.server.connect({ pageId }, factsOf(clearance), allowance);
    connection.granted = this.server.services;
    this.byId.set(id, { connection, isMain });
  }

  private close(id: number): void {
    const connection = this.byId.get(id)?.connection;
    if (!connection) return;
    this.byId.delete(id);
    if (connection.phase === 'live') this.server.disconnect(connection);
    connection.close();
    this.dropAllowanceLater(connection.pageId!);
  }

  private dropAllowanceLater(pageId: number): void {
    setTimeout(() => {
      if (this.hasPage(pageId)) return;
      if (this.allowances.get(pageId)?.pending) this.dropAllowanceLater(pageId);
      else this.allowances.delete(pageId);
    }, LAST_CALLS_MS);
  }

  private attach(sender: Sender, port: Port): void {
    if (!sender.connection!.downlink.attach(sender.side, port)) return port.close();
    port.on('message', ({ data }) => receiveByPort(this.server, sender, data));
    port.start();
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
