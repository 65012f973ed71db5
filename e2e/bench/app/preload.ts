// All three contenders share each page, so that they share its process and its luck.
import 'eipc/preload';
import 'peer/preload';
import { contextBridge, ipcRenderer } from 'electron';

const invoker =
  (channel: string) =>
  (...args: unknown[]): Promise<unknown> =>
    ipcRenderer.invoke(channel, ...args);

const subscriber =
  (channel: string) =>
  (listener: (value: unknown) => void): (() => void) => {
    const forward = (_event: unknown, value: unknown): void => listener(value);
    ipcRenderer.on(channel, forward);
    return () => void ipcRenderer.off(channel, forward);
  };

contextBridge.exposeInMainWorld('hand', {
  ...Object.fromEntries(
    ['add', 'putRows', 'getRows', 'burst', 'putBytes', 'getBytes'].map((name) => [
      name,
      invoker(name),
    ]),
  ),
  onTick: subscriber('tick'),
  tableStore: { onStateChange: subscriber('table') },
  shown: (score: number) => ipcRenderer.send('shown', score),
});
