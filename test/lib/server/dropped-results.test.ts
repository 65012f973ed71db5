import { configureApp } from 'eipc/testing';
import { expect, test } from 'vitest';
import { open, register, TAGS } from '../../support/app.js';

/** Calls each method twice, and gives the log. */
async function logOfCalls() {
  const main = register(`${TAGS} interface I { loud() [Sync] now() quiet() declared() -> number }
    [MainAPI] [Validator=Own] [ContextBridge] interface Q { loud() quiet() declared() -> number }`);
  const methods = {
    loud: async () => null,
    now: () => () => {},
    async quiet() {},
    declared: () => 1,
  };
  main.I.setImplementation(methods);
  const page = open();
  const { I, Q } = page.connect('Test');
  Q.setImplementation(methods);
  for (const api of [I, I, main.Q.for(page.webContents), main.Q.for(page.webContents)]) {
    const results = [await api.loud(), api.now?.(), await api.quiet(), await api.declared()];
    expect(results).toEqual([undefined, undefined, undefined, 1]);
  }
  return console.warn.mock.calls.map(([, line]) => line);
}

test('a result that the schema does not declare is logged once for each method', async () => {
  expect(await logOfCalls()).toEqual(
    ['I.loud', 'I.now', 'Q.loud'].map(
      (label) =>
        `${label} returned a value, which is dropped because the schema declares no result. Add "-> Type" to it, or return nothing (logged once).`,
    ),
  );
});

test('a packaged app logs none', async () => {
  configureApp({ isPackaged: true });
  expect(await logOfCalls()).toEqual([]);
});
