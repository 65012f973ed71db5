import { openPage } from 'eipc/testing';
import { connect, isExposed, withOptions } from 'eipc/renderer';
import { expect, test } from 'vitest';
import { open, register, settle, TAGS } from '../../support/app.js';

const { I } = connect('Test');

test('connect follows the newest open page, through the real gate', async () => {
  const main = register(`${TAGS} interface I { where() -> string }`);
  main.I.setImplementation({ where: ({ url }) => url });
  expect(() => I.where()).toThrow('Call openPage');
  const page = open('app://main');
  expect(await I.where()).toBe('app://main/');
  for (const options of [
    { url: 'https://a.example/' },
    { url: 'app://main/', parent: page },
    { url: 'app://main/', origin: 'null' },
  ]) {
    const other = openPage(options);
    expect(isExposed(I)).toBe(false);
    other.close();
  }
  main.I.for(page.webContents).setImplementation({
    where: ({ sender, frame }) => `${sender === page.webContents && frame === page.frame}`,
  });
  expect(await I.where()).toBe('true');
});

test('cancelling, navigating and closing abort calls', async () => {
  const reasons = [];
  const wait = ({ signal }) =>
    new Promise(() => signal.addEventListener('abort', () => reasons.push(signal.reason.code)));
  register(`${TAGS} interface I { wait() }`).I.setImplementation({ wait });
  const page = open();
  await expect(withOptions(I, { timeout: 0 }).wait()).rejects.toMatchObject({ code: 'TIMEOUT' });
  for (const end of [() => page.navigate('app://main/next'), () => page.close()]) {
    void I.wait();
    await settle();
    end();
  }
  expect(reasons).toEqual(['CANCELLED', 'GONE', 'GONE']);
});

test('only the preload has an unbridged interface', async () => {
  register('[RendererAPI] [Validator=Own] interface I { get() -> number }').I.setImplementation({
    get: () => 1,
  });
  expect([await open().connectFromPreload('Test').I.get(), isExposed(I)]).toEqual([1, false]);
  expect(console.warn.mock.calls.join()).toContain('I has no [ContextBridge] tag');
});

test('a sync call to an async implementation says why it cannot work here', () => {
  register(`${TAGS} interface I { [Sync] now() }`).I.setImplementation({ async now() {} });
  open();
  expect(() => I.now()).toThrow('cannot wait for an async implementation');
});
