import { node } from '../node/runtime.js';
import { entriesOf, TEST_PARENT, type ParentPort } from '../server/index.js';
import { PROTOCOL } from '../wire/messages.js';
import type { ModuleName } from '../wire/modules.js';
import type { ServedModule, ServeOptions } from './api.js';
import { Child, type ChildOptions } from './child.js';
import { ownPartOf } from './parent-port.js';
import { reportThrows, SetUp } from './report-throws.js';

export { EipcError, isError, type EipcErrorCode } from '../wire/errors.js';
export type { InUtility, ServeOptions, UtilityApi, UtilityCall } from './api.js';

/** An entry can load both the ESM and the CommonJS build. */
const CHILD = Symbol.for(`eipc.child.${PROTOCOL}`);
type Holder = { [CHILD]?: Child };

const sharedPort = node?.process.parentPort;
const realParent = sharedPort && ownPartOf(sharedPort);

// Outside a microtask, Electron 33 would run the app's pending ones before it has read a reply.
const onPortMessage = (work: () => void): void =>
  realParent ? void Promise.resolve().then(work) : work();

if (node && realParent) reportThrows(node.process, realParent);

async function askForModule(module: unknown, options: ServeOptions): Promise<unknown> {
  if (typeof module !== 'string')
    throw new TypeError('serve takes the name after "module" in the schema.');
  entriesOf('serve has no option', options, { references: true, maskError: true });
  const parent = realParent ?? (globalThis as { [TEST_PARENT]?: ParentPort })[TEST_PARENT];
  if (!parent) {
    throw new Error(
      'serve runs in a utility process. Do not import this file: pass its path to X.runIn(entry) in main, ' +
        'which also loads it under eipc/testing.',
    );
  }
  const child = (((sharedPort ?? parent) as Holder)[CHILD] ??= new Child(parent, onPortMessage));
  return child.serve(module, options as ChildOptions);
}

/** In the entry of `X.runIn(entry)`: gives the module's interfaces, to be implemented here. */
export function serve<Name extends ModuleName>(
  module: Name,
  options: ServeOptions = {},
): Promise<ServedModule<Name>> {
  return SetUp.resolve(askForModule(module, options)) as Promise<ServedModule<Name>>;
}
