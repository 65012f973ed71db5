import { connect } from 'eipc/renderer';
import type { Contender } from '../contenders.js';
import { barePortClient } from './bare-port.js';
import { drain, type Client } from './client.js';
import { comlinkClient } from './comlink.js';
import { orpcClient } from './orpc.js';
import { trpcClient } from './trpc.js';
import { zubridgeClient } from './zubridge.js';

const exposed = window as unknown as {
  hand: Partial<Client>;
  PeerBench: Record<'Loads' | 'Shared', Partial<Client>>;
};

const eipcClient = ({ Loads, Shared, Extras }: Window['Bench']): Client => ({
  ...Loads,
  ...Shared,
  ...Extras,
  stream: (count, listener) => drain(Extras.items(count), listener),
});

const CLIENTS: Record<Contender, () => Partial<Client>> = {
  hand: () => exposed.hand,
  peer: () => ({ ...exposed.PeerBench.Loads, ...exposed.PeerBench.Shared }),
  port: barePortClient,
  comlink: comlinkClient,
  orpc: orpcClient,
  trpc: trpcClient,
  zubridge: zubridgeClient,
  eipc: () => eipcClient(connect('Bench')),
  window: () => eipcClient(window.Bench),
};

const made: Partial<Record<Contender, Partial<Client>>> = {};

/** Made at first use, so that a page opens nothing for a contender that it does not run. */
export function clientOf(contender: Contender): Client {
  made[contender] ??= CLIENTS[contender]();
  return made[contender] as Client;
}
