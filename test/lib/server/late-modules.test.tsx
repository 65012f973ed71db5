// @vitest-environment happy-dom
import { open, register, settle, TAGS, track } from '../../support/app.js';
import { act, cleanup, renderHook } from '@testing-library/react';
import { registerSchema, setRoles, unregisterSchema } from 'eipc/main';
import { createHooks } from 'eipc/react';
import { connect, isExposed, withOptions } from 'eipc/renderer';
import { afterEach, expect, test, vi } from 'vitest';
import { host, server } from '../../support/raw-page.js';

globalThis.IS_REACT_ACT_ENVIRONMENT = true;
afterEach(cleanup);
afterEach(() => vi.restoreAllMocks());

const { Shop: atImport } = connect('Test');
const { useLevelStore } = createHooks('Test');

function start(answer = 1, { tags = '', name = 'Shop' } = {}) {
  const main = register(`validator Staff = role is "staff" enum Mode { On }
    ${TAGS} ${tags} interface ${name} { get(mode?: Mode) -> number [Event] told(n: number) [Store] level() -> number }
    [RendererAPI] [Validator=Own] ${tags} interface Inner { get() -> number }
    [MainAPI] [Validator=Own] ${tags} [ContextBridge] interface Form { isDirty() -> boolean }`);
  main.Inner.setImplementation({ get: () => answer });
  const implementation = { get: () => answer, getInitialLevelState: () => answer };
  return { main, dispatcher: main[name].setImplementation(implementation) };
}

const registerFirst = (origin) =>
  track(
    registerSchema({
      source: `module First validator V = origin is "${origin}"
        [RendererAPI] [Validator=V] [ContextBridge] interface Door { knock() }`,
    }),
  );

/** Counts the times that a page blocks to ask what it has been given. */
function countAsks() {
  const asks = vi.spyOn(host.listeners, 'get');
  return () => asks.mock.calls.filter(([channel]) => channel === 'eipc:grants').length;
}

test.each([
  ['no module was registered', () => {}],
  ['it had another module', () => registerFirst('app://main')],
  ['it was denied the only module', () => registerFirst('app://other')],
])('a page finds every kind of member of a late module, if at its load %s', async (_, before) => {
  before();
  const page = open();
  const { Shop: early, Mode } = page.connect('Test');
  const patient = withOptions(early, { timeout: 60_000 });
  expect(() => early.get()).toThrow('registered module "Test"');
  const { main, dispatcher } = start();
  const { Shop, Form, Inner } = page.connect('Test', { absent: 'undefined' });
  const calls = [Shop, early, patient, atImport, page.connectFromPreload('Test').Inner];
  expect(await Promise.all(calls.map((each) => each.get()))).toEqual([1, 1, 1, 1, 1]);
  expect([Inner, Mode.On]).toEqual([undefined, 'On']);
  const heard = [];
  early.onTold((n) => heard.push(n));
  Shop.level.onStateChange((n) => heard.push(n));
  Form.setImplementation({ isDirty: () => true });
  dispatcher.dispatchTold(2);
  dispatcher.updateLevelStore(3);
  expect([await main.Form.for(page.webContents).isDirty(), heard]).toEqual([true, [2, 3]]);
  expect(console.warn.mock.calls.join()).not.toContain('reload');
});

test('a successor replaces its module in connect and in stand-ins, but not in what was real', async () => {
  const page = open();
  const { Shop: early } = page.connect('Test');
  const patient = withOptions(early, { timeout: 60_000 });
  const { main } = start(1);
  const { Shop: first } = page.connect('Test');
  expect([await patient.get(), await page.connectFromPreload('Test').Inner.get()]).toEqual([1, 1]);
  unregisterSchema(main);
  const second = start(2);
  const calls = [early, patient, atImport, page.connectFromPreload('Test').Inner];
  expect(await Promise.all(calls.map((each) => each.get()))).toEqual([2, 2, 2, 2]);
  await expect(first.get()).rejects.toMatchObject({ code: 'DENIED' });
  unregisterSchema(second.main);
  start(3, { name: 'Stall' });
  expect(Object.keys(connect('Test')).sort()).toEqual(['Form', 'Stall']);
  expect(isExposed(early)).toBe(false);
});

test('the port alone tells of a successor, before the reply of the call that registered it', async () => {
  const { main } = start(1);
  registerFirst('app://main').Door.setImplementation({
    knock: () => (unregisterSchema(main), void start(2)),
  });
  const page = open();
  page.frame.send = () => {};
  await page.connect('First').Door.knock();
  expect(await page.connect('Test').Shop.get()).toBe(2);
});

test('a hook finds a late module, and each successor, at its next render', async () => {
  open();
  const { result, rerender } = renderHook(() => useLevelStore());
  await act(settle);
  expect(result.current.error.code).toBe('NOT_EXPOSED');
  for (const [level, name] of ['Shop', 'Shop', 'Stall'].entries()) {
    const { main } = start(level, { name });
    rerender();
    await act(settle);
    expect(result.current).toEqual({ state: 'ready', result: level });
    unregisterSchema(main);
  }
});

test('a successor that needs a role comes with the role', async () => {
  const { main } = start(1);
  const page = open();
  unregisterSchema(main);
  start(2, { tags: '[Validator=Staff]' });
  await expect(page.connect('Test').Shop.get()).rejects.toMatchObject({ code: 'DENIED' });
  setRoles(page.webContents, ['staff']);
  expect(await page.connect('Test').Shop.get()).toBe(2);
});

test('a page that passes no validator is told nothing, and its asking runs no validator', () => {
  const page = open('https://elsewhere.example/');
  const send = vi.spyOn(page.frame, 'send');
  start();
  const allows = server.services.map(({ access }) => vi.spyOn(access, 'allows'));
  expect([page.connect, page.connectFromPreload].map((each) => ({ ...each('Test') }))).toEqual([
    {},
    {},
  ]);
  for (const spy of [send, ...allows]) expect(spy).not.toHaveBeenCalled();
});

test('connect asks main nothing about a module that the page has', async () => {
  registerFirst('app://main');
  const page = open();
  const { Shop: early } = page.connect('Test');
  start();
  await early.get();
  page.connect('Test');
  const asks = countAsks();
  const { Shop, Typo } = page.connect('Test');
  expect([Shop, early, Typo, page.connect('First').Door].map(isExposed)).toEqual([
    true,
    true,
    false,
    true,
  ]);
  expect(asks()).toBe(0);
  page.connect('Other');
  expect(asks()).toBe(1);
});

test('main keeps nothing for a page of the modules that have gone', () => {
  const page = open();
  unregisterSchema(start().main);
  const { late, untold } = server.connectionAt(page.frame).grants;
  expect([late, untold]).toEqual([[], [[], []]]);
});

test('what an app puts on the result of connect stays there', () => {
  start();
  const api = Object.assign(open().connect('Test'), { Shop: 'mine', extra: 1 });
  expect([api.Shop, api.extra]).toEqual(['mine', 1]);
});
