// The contenders share each page, so that they share its process and its luck.
import 'eipc/preload';
import 'peer/preload';
import { preloadBridge } from '@zubridge/electron/preload';
import { contextBridge, ipcRenderer } from 'electron';
import { exposeElectronTRPC } from 'trpc-electron/main';
import { methodsFrom } from './clients/client.js';

const invoker =
  (channel: string) =>
  (...args: unknown[]): Promise<unknown> =>
    ipcRenderer.invoke(channel, ...args);

const subscriber =
  (channel: string) =>
  (listener: (value: unknown) => void): void =>
    void ipcRenderer.on(channel, (_event, value) => listener(value));

contextBridge.exposeInMainWorld('hand', {
  ...methodsFrom(invoker),
  onTick: subscriber('tick'),
  tableStore: { onStateChange: subscriber('table') },
});
contextBridge.exposeInMainWorld('shown', (mark: string) => ipcRenderer.send('shown', mark));
contextBridge.exposeInMainWorld('zubridge', preloadBridge().handlers);
exposeElectronTRPC();

window.addEventListener('message', ({ data, ports }) => {
  if (data?.portFor) ipcRenderer.postMessage(data.portFor, null, [...ports]);
});
