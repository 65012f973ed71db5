import type * as Electron from 'electron';
import { requireNode } from '../node/runtime.js';
import type { ToChild, ToMain } from '../server/control.js';
import type { ChildProcess } from './host.js';

/**
 * Main writes to the process on a port of its own. On Electron 33, `child.postMessage` crashes main
 * if the process has just died, so it is used once, while a message from the process is being read.
 */
export function fork(electron: typeof Electron, entry: string, options: object): ChildProcess {
  if (!requireNode().fs.existsSync(entry)) throw new Error(`there is no entry at ${entry}`);
  const child = electron.utilityProcess.fork(entry, [], options);
  const { port1, port2 } = new electron.MessageChannelMain();
  const handOverPort = (message: ToMain | undefined): void => {
    if (message?.type !== 'serve') return;
    child.off('message', handOverPort);
    child.postMessage({ type: 'control' } satisfies ToChild, [port2]);
  };
  child.on('message', handOverPort);
  child.once('exit', () => [port1, port2].forEach((port) => port.close()));
  // A fatal error in V8 comes as this event, which would throw in main. An exit follows.
  child.on('error', () => {});
  return {
    on: (event, listener) => child.on(event as 'message', listener),
    postMessage: (message, ports) =>
      port1.postMessage(message, ports as unknown as Electron.MessagePortMain[]),
    // Electron cannot kill a process that is still being launched.
    kill: () => child.kill() || child.once('spawn', () => child.kill()),
  };
}
