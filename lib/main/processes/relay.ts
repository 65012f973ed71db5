// What a page sends over IPC for a process that it has a direct link to. Main passes it on unread.
import type { Port, RelayedPacket } from '../../server/control.js';
import { DENIED } from '../../server/gate.js';
import type { Sender } from '../../server/inbox.js';
import { PROCESS_ENDED, type WireError } from '../../wire/errors.js';
import { START } from '../../wire/messages.js';
import { isCount } from '../../wire/objects.js';
import { isPacket, unpack } from '../../wire/packets.js';
import { closeWith, unrelayed, type ChildLink } from './child-link.js';
import type { Processes } from './processes.js';
import type { UtilityProcess } from './utility-process.js';

/** Listening alone starts no process, but main keeps no more than this for one that is not running. */
const MAX_IDLE_MESSAGES = 256;

export class Relay {
  private readonly process: UtilityProcess | undefined;
  private readonly link: ChildLink | undefined;

  constructor(
    processes: Processes,
    private readonly sender: Sender,
    processId: unknown,
    epoch: unknown,
  ) {
    const { connection } = sender;
    this.process = processes.withId(processId);
    this.link =
      connection && isCount(epoch) ? this.process?.directLinkOf(connection, epoch) : undefined;
  }

  private get refusal(): WireError {
    return this.process ? DENIED : PROCESS_ENDED;
  }

  attach(port: Port): void {
    if (this.link) this.link.attach(this.sender.side, port);
    else closeWith(port, this.refusal);
    this.bound();
  }

  pass(
    relayed: Pick<RelayedPacket, 'way' | 'packet' | 'route'>,
    answer?: (reply: unknown) => void,
  ): void {
    const { link, sender } = this;
    if (!link) return answer?.(unrelayed(relayed.way, this.refusal));
    const { way, packet } = relayed;
    link.relay({ ...relayed, side: sender.side }, answer);
    const isUse = way !== 'notice' || (isPacket(packet) && unpack(packet)[0]?.type === START);
    if (isUse) link.use();
    this.bound();
  }

  private bound(): void {
    if (this.link && this.link.waitingCount > MAX_IDLE_MESSAGES) this.link.use();
  }
}
