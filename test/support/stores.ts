import v8 from 'node:v8';
import { onTestFinished, vi } from 'vitest';
import { MemoryPort } from '../../lib/testing/memory-ports.js';
import { open, register, settle, TAGS } from './app.js';

/** One store of this type, updated to `state`, and a page that holds it. */
export async function serveStore(type, state, { declarations = '', ...options } = {}) {
  const { I } = register(
    `${declarations} ${TAGS} interface I { [Store] it() -> ${type} }`,
    options,
  );
  const dispatcher = I.setImplementation({ getInitialItState: () => state });
  dispatcher.updateItStore(state);
  const store = open().connect('Test').I.it;
  await store.getState();
  await settle();
  return {
    store,
    update: dispatcher.updateItStore,
    edit: dispatcher.editItStore,
    /** What a page that has had no patch is given. */
    async whole() {
      const page = open();
      const found = await page.connect('Test').I.it.getState();
      page.close();
      return found;
    },
  };
}

/** Gives a function that says how many bytes have crossed the ports since its last call. */
export function meterPorts() {
  const spy = vi.spyOn(MemoryPort.prototype, 'postMessage');
  onTestFinished(() => spy.mockRestore());
  return () => spy.mock.calls.splice(0).reduce((sum, [sent]) => sum + v8.serialize(sent).length, 0);
}

export const schemaOf = (validate) => ({ '~standard': { version: 1, vendor: 'test', validate } });
export const reference = (name, key) =>
  `zod_reference ${name} { import = "./rules" type = "${name}" schema = "${key}" }`;
