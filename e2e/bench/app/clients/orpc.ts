import { createORPCClient } from '@orpc/client';
import { RPCLink } from '@orpc/client/message-port';
import { drain, methodsFrom, type Client, type Methods } from './client.js';
import { openPort } from './port.js';

interface Remote extends Omit<Methods, 'add'> {
  add(terms: [number, number]): Promise<number>;
  ticks(): Promise<AsyncIterable<number>>;
  items(count: number): Promise<AsyncIterable<number>>;
}

function open(channel: string, options: { experimental_transfer?: () => object[] }): Remote {
  const port = openPort(channel);
  const link = new RPCLink({ port, ...options });
  port.start();
  return createORPCClient(link);
}

export function orpcClient(): Partial<Client> {
  // Each load gets the better of its two encodings. JSON, the default, is as fast or faster for calls
  // and rows, and event iterators need it. Structured clone carries bytes, and is faster for text.
  const json = open('orpc-json', {});
  const clone = open('orpc-clone', { experimental_transfer: () => [] });
  const { add } = json;
  return {
    ...methodsFrom((name) => (/Bytes|Text/.test(name) ? clone : json)[name]),
    add: (a, b) => add([a, b]),
    onTick: async (listener) => void drain(await json.ticks(), listener),
    stream: async (count, listener) => drain(await json.items(count), listener),
  };
}
