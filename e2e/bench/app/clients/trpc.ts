import { createTRPCClient } from '@trpc/client';
import { ipcLink } from 'trpc-electron/renderer';
import { methodsFrom, type Client, type Listener, type Methods } from './client.js';

interface Subscription {
  subscribe(
    input: unknown,
    observer: {
      onData: Listener;
      onError(error: unknown): void;
      onStarted?(): void;
    },
  ): void;
}

type Remote = Record<keyof Methods, { query(input: unknown): Promise<never> }> &
  Record<'ticks', Subscription>;

export function trpcClient(): Partial<Client> {
  const remote = createTRPCClient<Remote>({ links: [ipcLink()] });
  const add = remote.add.query;
  return {
    ...methodsFrom((name) => remote[name].query),
    add: (a, b) => add([a, b]),
    onTick: (onData) =>
      new Promise<void>((onStarted, onError) =>
        remote.ticks.subscribe(undefined, { onData, onStarted, onError }),
      ),
  };
}
