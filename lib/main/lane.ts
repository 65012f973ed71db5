import { laneText, parseLaneText } from '../wire/lane-text.js';
import type { Side } from '../wire/messages.js';
import type { Port } from './host.js';

/** A lone call's reply, or nothing if that went as a push. */
export type Reply = string | undefined;
export type TakeCall = (side: Side, seen: number, packet: string) => Reply | Promise<Reply>;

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
    if (typeof call !== 'string') return;
    const [number, side, seen, packet] = parseLaneText(call);
    if (!(number > this.lastNumber)) return;
    this.lastNumber = number;
    const send = (text: Reply): void =>
      this.port.postMessage(laneText(number, side, 0, text ?? ''));
    const reply = this.takeCall(side, seen, packet);
    if (reply instanceof Promise) void reply.then(send);
    else send(reply);
  }

  close(): void {
    this.port.postMessage(false);
    this.port.close();
  }
}
