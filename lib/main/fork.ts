import type * as Electron from 'electron';
import { requireNode } from '../node/runtime.js';
import { PARENT_PORT_KEY, type ToMain } from '../server/index.js';
import type { ChildProcess } from './host.js';

const POLL_MS = 5;
/** The system may have given its number to another process by then. */
const MAX_POLLS = 1000;

function isRunning(pid: number): boolean {
  try {
    return requireNode().process.kill(pid, 0);
  } catch {
    return false;
  }
}

/** Electron can tell of an exit while the process still holds its files. */
function whenGone(child: Electron.UtilityProcess): Promise<void> {
  let pid: number | undefined;
  child.once('spawn', () => (pid = child.pid));
  return new Promise((resolve) => {
    const poll = (left: number): unknown =>
      pid && left > 0 && isRunning(pid) ? setTimeout(poll, POLL_MS, left - 1) : resolve();
    child.once('exit', () => poll(MAX_POLLS));
  });
}

const ownMessage = (data: unknown): ToMain | undefined =>
  (data as Record<string, ToMain> | null | undefined)?.[PARENT_PORT_KEY];

/**
 * Main writes to the process on a port of its own. On Electron 33, `child.postMessage` crashes main
 * if the process has just died, so it is used once, while a message from the process is being read.
 */
export function fork(electron: typeof Electron, entry: string, options: object): ChildProcess {
  if (!requireNode().fs.existsSync(entry)) throw new Error(`there is no entry at ${entry}`);
  const child = electron.utilityProcess.fork(entry, [], options);
  const { port1, port2 } = new electron.MessageChannelMain();
  const handOverPort = (data: unknown): void => {
    if (ownMessage(data)?.type !== 'serve') return;
    child.off('message', handOverPort);
    child.postMessage({ [PARENT_PORT_KEY]: true }, [port2]);
  };
  child.on('message', handOverPort);
  child.once('exit', () => [port1, port2].forEach((port) => port.close()));
  // A fatal error in V8 comes as this event, which would throw in main. An exit follows.
  child.on('error', () => {});
  // With `stdio: 'pipe'`, the process would block once a pipe is full.
  child.stdout?.resume();
  child.stderr?.resume();
  return {
    ended: whenGone(child),
    on: (event, listener) =>
      event === 'exit'
        ? child.on(event, listener)
        : child.on(event, (data) => ownMessage(data) && listener(ownMessage(data))),
    postMessage: (message, ports) =>
      port1.postMessage(message, ports as unknown as Electron.MessagePortMain[]),
    // Electron cannot kill a process that is still being launched.
    kill: () => child.kill() || child.once('spawn', () => child.kill()),
  };
}
