import {
  ASK_EVENT,
  LINK_KEY,
  PORT_EVENT,
  type ClientPort,
  type ExposedLink,
  type ExposedTransport,
  type Grant,
  type Transport,
} from '../wire/link.js';
import { isPlainObject } from '../wire/objects.js';
import { world } from '../client/world.js';
import { Interfaces } from '../client/interfaces.js';

/** The port stays in the page's own world, so values skip the bridge's copy. */
function openPort(link: ExposedTransport): ClientPort {
  const { port1, port2 } = new MessageChannel();
  const dispatch = (): void => void dispatchEvent(new MessageEvent(PORT_EVENT, { ports: [port2] }));
  if (!link.takePort(dispatch)) throw new Error('The port did not reach the preload.');
  return port1 as ClientPort;
}

const transportOf = (exposed: ExposedTransport): Transport => ({
  ...exposed,
  openPort: () => openPort(exposed),
  toProcess(process, lastEpoch) {
    const { epoch, link } = exposed.toProcess(process, lastEpoch);
    return { epoch, link: transportOf(link) };
  },
});

function openLink(link: ExposedLink): Interfaces {
  const interfaces = new Interfaces({ ...(link as Grant), ...transportOf(link) });
  if (link.problem === undefined) interfaces.client.router.main.open();
  return interfaces;
}

/** Undefined where the preload is not of this release, or the page has replaced what a port needs. */
function takeLink(): Interfaces | undefined {
  try {
    // A preload that had nothing for this page may have something by now.
    if (!isPlainObject(world[LINK_KEY])) dispatchEvent(new MessageEvent(ASK_EVENT));
    if (!isPlainObject(world[LINK_KEY])) return undefined;
    const link = world[LINK_KEY] as unknown as ExposedLink;
    // Main takes one port from a page, so all its bundles share one client.
    const shared = link.commonGround() as { interfaces?: Interfaces };
    return (shared.interfaces ??= openLink(link));
  } catch {
    return undefined;
  }
}

let linked: Interfaces | undefined;

export const linkedInterfaces = (): Interfaces | undefined => (linked ??= takeLink());
