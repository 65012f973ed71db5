import { expose, wrap, type Endpoint } from 'comlink';
import { ipcMain, type MessagePortMain } from 'electron';
import { add, transfers } from './methods.js';
import type { Server } from './server.js';

const endpointOf = (port: MessagePortMain): Endpoint => ({
  postMessage: (message) => port.postMessage(message),
  addEventListener: (type, listener) => port.on(type, listener),
  removeEventListener: (type, listener) => port.off(type, listener),
  start: () => port.start(),
});

export function serveComlink(): Server {
  let tick: (index: number) => Promise<void>;
  async function burst(count: number): Promise<void> {
    let last: Promise<void> | undefined;
    for (let index = 0; index < count; index++) last = tick(index);
    // The page answers each callback. Those answers must not run into the next contender's time.
    await last;
  }
  ipcMain.on('comlink-ticks', ({ ports }) => {
    tick = wrap(endpointOf(ports[0]!));
  });
  ipcMain.on('comlink', ({ ports }) => expose({ ...transfers, add, burst }, endpointOf(ports[0]!)));
  return {};
}
