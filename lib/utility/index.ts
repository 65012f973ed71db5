import { node } from '../node/runtime.js';
import { TEST_PARENT, type ParentPort } from '../server/control.js';
import { entriesOf } from '../server/options.js';
import { toWireError } from '../wire/errors.js';
import { PROTOCOL } from '../wire/messages.js';
import type { ModuleName } from '../wire/modules.js';
import type { ServedModule, ServeOptions } from './api.js';
import { Child, type ChildOptions } from './child.js';

export { EipcError, isError, type EipcErrorCode } from '../wire/errors.js';
export type { InUtility, ServeOptions, UtilityApi, UtilityCall } from './api.js';

/** An entry can load both the ESM and the CommonJS build. */
const CHILD = Symbol.for(`eipc.child.${PROTOCOL}`);
type Parent = ParentPort & { [CHILD]?: Child };

const realParent = node?.process.parentPort as Parent | undefined;

// Outside a microtask, Electron 33 would run the app's pending ones before it has read a reply.
const onPortMessage = (work: () => void): void =>
  realParent ? void Promise.resolve().then(work) : work();

// Main can then say why a start failed. Neither listener changes how the process ends.
if (node && realParent) {
  const tell = (message: string): void => realParent.postMessage({ type: 'threw', message });
  node.process.on('uncaughtExceptionMonitor', (error) => tell(toWireError(error).message));
  // Where a rejection only warns, Node follows its stack with a warning of advice.
  node.process.on('warning', ({ name, message }) => {
    if (name === 'UnhandledPromiseRejectionWarning' && !message.startsWith('Unhandled promise'))
      tell(message.split('\n')[0]!);
  });
}

/** In the entry of `X.runIn(entry)`: gives the module's interfaces, to be implemented here. */
export async function serve<Name extends ModuleName>(
  module: Name,
  options: ServeOptions = {},
): Promise<ServedModule<Name>> {
  if (typeof module !== 'string')
    throw new TypeError('serve takes the name after "module" in the schema.');
  entriesOf('serve has no option', options, { references: true, maskError: true });
  const parent = realParent ?? (globalThis as { [TEST_PARENT]?: Parent })[TEST_PARENT];
  if (!parent) {
    throw new Error(
      'serve runs in a utility process. Do not import this file: pass its path to X.runIn(entry) in main, ' +
        'which also loads it under eipc/testing.',
    );
  }
  parent[CHILD] ??= new Child(parent, onPortMessage);
  return (await parent[CHILD].serve(module, options as ChildOptions)) as ServedModule<Name>;
}
