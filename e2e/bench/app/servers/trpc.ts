import { EventEmitter } from 'node:events';
import { initTRPC } from '@trpc/server';
import { observable } from '@trpc/server/observable';
import { createIPCHandler } from 'trpc-electron/main';
import { add, burstWith, transfers } from './methods.js';
import type { Server, Windows } from './server.js';

export function serveTrpc([first]: Windows): Server {
  const { procedure, router } = initTRPC.create();
  const unchecked = procedure.input((input) => input as never);
  const events = new EventEmitter();
  const methods = {
    ...transfers,
    add: ([a, b]: [number, number]) => add(a, b),
    burst: burstWith((index) => events.emit('tick', index)),
  };
  const queries = Object.entries(methods).map(([name, method]) => [
    name,
    unchecked.query(({ input }) => method(input)),
  ]);
  const ticks = observable<number>((observer) => {
    const forward = (index: number): void => observer.next(index);
    events.on('tick', forward);
    return () => events.off('tick', forward);
  });
  createIPCHandler({
    router: router({
      ...Object.fromEntries(queries),
      ticks: procedure.subscription(() => ticks),
    }),
    windows: [first],
  });
  return {};
}
