// What a page sends over IPC for a process that it has a direct link to. Main passes it on unread.
import type { Port, RelayedPacket } from '../../server/control.js';
import { DENIED, deny } from '../../server/gate.js';
import type { Sender } from '../../server/inbox.js';
import type { Server } from '../../server/server.js';
import { startTrace } from '../../server/trace.js';
import { PROCESS_ENDED, type WireError } from '../../wire/errors.js';
import { CALL, START } from '../../wire/messages.js';
import { isCount } from '../../wire/objects.js';
import { isPacket, unpack } from '../../wire/packets.js';
import { ChildLink, closeWith, unrelayed } from './child-link.js';
import type { UtilityProcess } from './utility-process.js';

/** A listener restarts no process, but main keeps no more than this for one that is not running. */
const MAX_IDLE_MESSAGES = 256;

export class Relay {
  /** Or why there is none. */
  private readonly link: ChildLink | WireError;

  constructor(
    private readonly server: Server,
    private readonly sender: Sender,
    process: UtilityProcess | undefined,
    epoch: unknown,
  ) {
    const { connection } = sender;
    if (!connection || !isCount(epoch)) this.link = DENIED;
    else this.link = process?.directLinkOf(connection, epoch) ?? PROCESS_ENDED;
  }

  attach(port: Port): void {
    const { link } = this;
    if (!(link instanceof ChildLink)) return closeWith(port, link);
    link.attach(this.sender.side, port);
    if (link.waitingCount > MAX_IDLE_MESSAGES) link.use();
  }

  pass(
    relayed: Pick<RelayedPacket, 'way' | 'packet' | 'route'>,
    answer?: (reply: unknown) => void,
  ): void {
    const { link, sender } = this;
    const { way, packet } = relayed;
    const [first] = isPacket(packet) ? unpack(packet) : [];
    if (!(link instanceof ChildLink)) {
      const route = first?.type === CALL && this.server.routes.get(first.route);
      if (route && link === DENIED) deny(sender.connection, route);
      if (route) startTrace(this.server.traceLog, route)?.failed(sender.connection, link);
      return answer?.(unrelayed(way, link));
    }
    link.relay({ ...relayed, side: sender.side }, answer);
    const isUse = way !== 'notice' || first?.type === START;
    if (isUse || link.waitingCount > MAX_IDLE_MESSAGES) link.use();
  }
}
