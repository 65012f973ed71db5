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
import type { ChildLink } from './child-link.js';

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

  /** Its port can close before main hears that the process has ended. */
  get isLost(): boolean {
    return Boolean(this.link.failure ?? this.client.channels.main.failure);
  }

  /** Gives a promise, also for a [Sync] method, or a stream's iterator. */
  call(route: Route, args: unknown[] | Encoded, options: CallOptions): unknown {
    this.link.use();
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
