import { expose, wrap } from 'comlink';
import { methodsFrom, type Client, type Listener, type Methods } from './client.js';
import { openPort } from './port.js';

export function comlinkClient(): Partial<Client> {
  // This is what `Comlink.proxy` does with a callback, except that it puts the new port inside a
  // message, where Electron's main process cannot receive one.
  let hear: Listener | undefined;
  expose((index: number) => hear?.(index), openPort('comlink-ticks'));
  const remote = wrap<Methods>(openPort('comlink'));
  return {
    ...methodsFrom((name) => remote[name]),
    onTick(listener) {
      hear = listener;
    },
  };
}
