import { Client, resultIn } from '../../renderer/client.js';
import type { Member } from '../../renderer/members.js';
import { openStream } from '../../renderer/stream.js';
import type { Port } from '../../server/control.js';
import { FAILURE_PAYLOAD } from '../../server/failures.js';
import { labelOf, type Route } from '../../server/services.js';
import type { CallOptions } from '../../wire/cancellation.js';
import { PROCESS_ENDED } from '../../wire/errors.js';
import type { ClientPort } from '../../wire/link.js';
import { PRELOAD_SIDE, type Encoded } from '../../wire/messages.js';
import type { Host } from '../host.js';
import { ChildLink } from './child-link.js';

const asClientPort = (port: Port): ClientPort => ({
  postMessage: (packet) => port.postMessage(packet),
  addEventListener: (type, listener) => port.on(type, listener as never),
  start: () => port.start(),
});

export const memberOf = (route: Route): Member => ({
  route: route.id,
  label: labelOf(route),
  payloads: () => ({
    args: route.args,
    result: route.result,
    failure: FAILURE_PAYLOAD,
    limits: route.service.settings.limits,
  }),
});

/** Main as the client of a process, for itself or for a page. It is the client that pages have. */
export class Deputy {
  readonly client: Client;
  private newsSeen = 0;

  constructor(
    readonly link: ChildLink,
    host: Host,
  ) {
    const side = PRELOAD_SIDE;
    const openPort = (): ClientPort => {
      const { port1, port2 } = host.openChannel();
      link.attach(side, port2);
      return asClientPort(port1);
    };
    this.client = new Client(
      {
        side,
        openPort,
        notify: (packet) => link.relay({ side, way: 'notice', packet }),
        join: () => {},
        sendSync: () => undefined,
      },
      PROCESS_ENDED,
    );
  }

  /** One whose every call fails with `GONE`. */
  static ofNobody(host: Host): Deputy {
    const nothing = { url: '', origin: '', verdicts: {}, unmetered: [] };
    const link = new ChildLink({ news: 0, want: () => {} }, () => nothing);
    link.end(PROCESS_ENDED);
    return new Deputy(link, host);
  }

  /** Its port can close before main hears that the process has ended. */
  get isLost(): boolean {
    return Boolean(this.link.failure ?? this.client.channels.main.failure);
  }

  /** Its port could overtake what main has just told the process. A numbered notice cannot. */
  keepBehindNews(): void {
    const { news } = this.link.owner;
    if (news !== this.newsSeen) this.client.channels.main.notify();
    this.newsSeen = news;
  }

  /** Gives a promise, also for a [Sync] method, or a stream's iterator. */
  call(route: Route, args: unknown[] | Encoded, options: CallOptions): unknown {
    this.link.use();
    this.keepBehindNews();
    const member = memberOf(route);
    if (route.member.kind === 'stream') return openStream(this.client, member, args, options);
    return new Promise((resolve, reject) =>
      this.client.request(member, args, options, {
        resolve: (reply) => resolve(resultIn(reply!, member)),
        reject,
      }),
    );
  }
}
