import { EventPublisher, os } from '@orpc/server';
import { RPCHandler } from '@orpc/server/message-port';
import { ipcMain } from 'electron';
import { add, burstWith, items, transfers } from './methods.js';
import type { Server } from './server.js';

export function serveOrpc(): Server {
  // By default it drops all but the last 100 events of a burst.
  const events = new EventPublisher<{ tick: number }>({ maxBufferedEvents: Infinity });
  const methods = {
    ...transfers,
    items,
    add: ([a, b]: [number, number]) => add(a, b),
    burst: burstWith((index) => events.publish('tick', index)),
  };
  const procedures = Object.entries(methods).map(([name, method]) => [
    name,
    os.handler<never>(({ input }) => method(input)),
  ]);
  const router = {
    ...Object.fromEntries(procedures),
    ticks: os.handler(({ signal }) => events.subscribe('tick', { signal })),
  };
  const handlers = {
    'orpc-json': new RPCHandler(router, {}),
    'orpc-clone': new RPCHandler(router, { experimental_transfer: () => [] }),
  };
  for (const [channel, handler] of Object.entries(handlers)) {
    ipcMain.on(channel, ({ ports }) => {
      handler.upgrade(ports[0]!);
      ports[0]!.start();
    });
  }
  return {};
}
