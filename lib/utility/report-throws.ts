import type { ParentPort } from '../server/index.js';
import { toWireError } from '../wire/errors.js';

const REJECTION = 'unhandledRejection';

/** What `serve` gives. `then` keeps the class, so a rejection shows whether the entry's set-up failed. */
export class SetUp<Value> extends Promise<Value> {}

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
  // An app that handles rejections expects them, and may still be on its way through a slow start.
  const tellOfHandled = (error: unknown, promise: Promise<unknown>): void => {
    const { message } = toWireError(error);
    parent.postMessage({ type: 'threw', message, isInDoubt: !(promise instanceof SetUp) });
  };
  // Any listener silences that warning, so this one listens only beside another, such as a logger's.
  const followOthers = (): void => {
    const listeners: unknown[] = process.listeners(REJECTION);
    const hasOthers = listeners.some((listener) => listener !== tellOfHandled);
    if (hasOthers === listeners.includes(tellOfHandled)) return;
    process[hasOthers ? 'on' : 'off'](REJECTION, tellOfHandled);
  };
  for (const change of ['newListener', 'removeListener'])
    process.on(change, (name) => name === REJECTION && queueMicrotask(followOthers));
  followOthers();
}
