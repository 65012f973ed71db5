import { methodsFrom, type Client, type Listener } from './client.js';
import { openPort } from './port.js';

export function barePortClient(): Partial<Client> {
  const port = openPort('bare-port');
  const waiting = new Map<number, (result: unknown) => void>();
  let lastId = 0;
  let hear: Listener | undefined;
  port.onmessage = ({ data }: MessageEvent<number | [id: number, result: unknown]>) => {
    if (typeof data === 'number') return hear?.(data);
    waiting.get(data[0])!(data[1]);
    waiting.delete(data[0]);
  };
  const call = (name: string, args: unknown[]): Promise<unknown> =>
    new Promise((resolve) => {
      waiting.set(++lastId, resolve);
      port.postMessage([lastId, name, ...args]);
    });
  return {
    ...methodsFrom(
      (name) =>
        (...args: unknown[]) =>
          call(name, args),
    ),
    onTick(listener) {
      hear = listener;
    },
  };
}
