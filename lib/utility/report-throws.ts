import type { ParentPort } from '../server/index.js';
import { toWireError } from '../wire/errors.js';

const REJECTION = 'unhandledRejection';

/** Main can then say why a start failed. No listener here changes how the process ends. */
export function reportThrows(process: NodeJS.Process, parent: ParentPort): void {
  const tell = (message: string): void => parent.postMessage({ type: 'threw', message });
  const tellOf = (error: unknown): void => tell(toWireError(error).message);
  process.on('uncaughtExceptionMonitor', tellOf);
  // Where a rejection only warns, Node follows its stack with a warning of advice.
  process.on('warning', ({ name, message }) => {
    if (name === 'UnhandledPromiseRejectionWarning' && !message.startsWith('Unhandled promise'))
      tell(message.split('\n')[0]!);
  });
  // Any listener silences that warning, so this one listens only beside another, such as a logger's.
  const followOthers = (): void => {
    const listeners: unknown[] = process.listeners(REJECTION);
    const hasOthers = listeners.some((listener) => listener !== tellOf);
    if (hasOthers === listeners.includes(tellOf)) return;
    process[hasOthers ? 'on' : 'off'](REJECTION, tellOf);
  };
  for (const change of ['newListener', 'removeListener'])
    process.on(change, (name) => name === REJECTION && queueMicrotask(followOthers));
  followOthers();
}
