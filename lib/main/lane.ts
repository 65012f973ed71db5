import { sideOf, type LaneReply, type Packet, type Side } from '../wire/messages.js';
import type { Port } from './host.js';

/** A lone call's reply, or nothing if that went as a push. */
export type Reply = Packet | undefined;
export type TakeCall = (side: Side, seen: unknown, packet: unknown) => Reply | Promise<Reply>;

/** Main's end of the port for a page's tight loops. Its calls pass the same gate as any other. */
export class Lane {
  private lastNumber = 0;

  constructor(
    private readonly port: Port,
    private readonly takeCall: TakeCall,
  ) {
    port.on('message', ({ data }) => this.receive(data));
    port.start();
    port.postMessage(true);
  }

  /** A call can come twice, by the port and by IPC. Whichever is first counts. */
  receive(call: unknown): void {
    if (!Array.isArray(call) || typeof call[0] !== 'number' || !(call[0] > this.lastNumber)) return;
    const number = (this.lastNumber = call[0]);
    const side = sideOf(call[1]);
    const send = (packet: Reply): void =>
      this.port.postMessage([number, side, packet] satisfies LaneReply);
    const reply = this.takeCall(side, call[2], call[3]);
    if (reply instanceof Promise) void reply.then(send);
    else send(reply);
  }

  close(): void {
    this.port.postMessage(false);
    this.port.close();
  }
}
