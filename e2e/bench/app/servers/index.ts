import type { Contender } from '../contenders.js';
import { serveBarePort } from './bare-port.js';
import { serveComlink } from './comlink.js';
import { serveEipc } from './eipc.js';
import { serveByHand } from './hand.js';
import { serveOrpc } from './orpc.js';
import { servePeer } from './peer.js';
import type { Server, Windows } from './server.js';
import { serveTrpc } from './trpc.js';
import { serveZubridge } from './zubridge.js';

export const SERVERS: Record<Contender, (windows: Windows) => Server> = {
  hand: serveByHand,
  peer: servePeer,
  port: serveBarePort,
  comlink: serveComlink,
  orpc: serveOrpc,
  trpc: serveTrpc,
  zubridge: serveZubridge,
  eipc: serveEipc,
  window: serveEipc,
};
