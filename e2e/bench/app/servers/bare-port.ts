import { ipcMain } from 'electron';
import { add, burstWith, transfers } from './methods.js';
import type { Server } from './server.js';

export function serveBarePort(): Server {
  ipcMain.on('bare-port', ({ ports }) => {
    const port = ports[0]!;
    const methods: Record<string, (...args: never[]) => unknown> = {
      ...transfers,
      add,
      burst: burstWith((index) => port.postMessage(index)),
    };
    port.on('message', ({ data }) => {
      const [id, name, ...args] = data as [number, string, ...never[]];
      port.postMessage([id, methods[name]!(...args)]);
    });
    port.start();
  });
  return {};
}
