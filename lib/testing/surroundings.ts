// All that eipc/testing does in one way under Node and in another in a browser.
import { node } from '../node/runtime.js';

export type LoadEntry = (entry: string) => Promise<unknown>;

/** Jest gives this to each CommonJS module that it loads. */
declare const jest:
  { isolateModules?(load: () => void): void; requireActual(file: string): unknown } | undefined;

/** A browser slows timers down in a hidden tab, but not messages. */
function byMessage(): (task: () => void) => void {
  const tasks: (() => void)[] = [];
  const { port1, port2 } = new MessageChannel();
  port1.onmessage = () => tasks.shift()!();
  return (task) => {
    tasks.push(task);
    port2.postMessage(null);
  };
}

/** Taken now, so that a test's fake timers do not stop messages. */
export const inNextTask: (task: () => void) => unknown = node?.timers.setImmediate ?? byMessage();

export const currentFolder = (): string => node?.process.cwd() ?? '';

let runs = 0;

/** Each run of a process runs its entry anew. */
export async function importAfresh(entry: string): Promise<unknown> {
  if (!node)
    throw new Error('a browser cannot load an entry by its path. Pass configureApp a loadEntry');
  if (!node.fs.existsSync(entry)) throw new Error(`there is no entry at ${entry}`);
  // Jest refuses import() in CommonJS, and only its own loader applies the project's transforms.
  if (typeof jest === 'object' && jest.isolateModules)
    return jest.isolateModules(() => jest.requireActual(entry));
  const load = node.module.createRequire(entry);
  delete load.cache[load.resolve(entry)];
  const url = `${node.url.pathToFileURL(entry)}?run=${++runs}`;
  return import(/* @vite-ignore */ /* webpackIgnore: true */ url);
}
