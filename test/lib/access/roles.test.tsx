// @vitest-environment happy-dom
import { open, register, settle, TAGS } from '../../support/app.js';
import { act, cleanup, renderHook } from '@testing-library/react';
import { setRoles } from 'eipc/main';
import { createHooks } from 'eipc/react';
import { connect, isExposed, withOptions } from 'eipc/renderer';
import { afterEach, expect, test, vi } from 'vitest';

globalThis.IS_REACT_ACT_ENVIRONMENT = true;
afterEach(cleanup);

const { Admin } = connect('Test');
const { useLevelStore } = createHooks('Test');

function start(options = undefined) {
  const main = register(
    `validator Settings = role is "settings" enum Mode { On }
    ${TAGS} [Validator=Settings] interface Admin { get() -> Mode wait() [Store] level() -> number }
    [RendererAPI] [Validator=Settings] interface Hidden { get() -> number }
    [MainAPI] [Validator=Settings] [ContextBridge] interface Form { isDirty() -> boolean }`,
    options,
  );
  main.Hidden.setImplementation({ get: () => 1 });
  const dispatcher = main.Admin.setImplementation({
    get: () => 'On',
    wait: () => new Promise(() => {}),
    getInitialLevelState: () => 1,
  });
  return { main, dispatcher };
}

test('a role belongs to one window, lasts across navigations, and is replaced whole', async () => {
  start();
  const [other, page] = [open(), open()];
  expect(isExposed(Admin)).toBe(false);
  const roles = ['settings'];
  setRoles(page.webContents, roles);
  roles.pop();
  expect([isExposed(Admin), isExposed(other.connect('Test').Admin)]).toEqual([true, false]);
  page.navigate('https://elsewhere.example/');
  expect(isExposed(Admin)).toBe(false);
  page.navigate('app://main/');
  expect(await Admin.get()).toBe('On');
  setRoles(page.webContents, ['preview']);
  await expect(Admin.get()).rejects.toMatchObject({
    code: 'DENIED',
    message: 'Admin.get: access denied',
  });
});

test('what a page took before it had the role becomes the real thing', async () => {
  start();
  const page = open();
  const { Admin: early, Mode } = page.connect('Test');
  const hasty = withOptions(early, { timeout: 0 });
  expect(() => hasty.wait()).toThrow('Admin.wait is not exposed');
  expect([Object.keys(page.connect('Test')), Object.keys(early)]).toEqual([[], []]);
  setRoles(page.webContents, ['settings']);
  await expect(hasty.wait()).rejects.toMatchObject({ code: 'TIMEOUT' });
  expect([await early.get(), 'get' in early, Object.values(Mode)]).toEqual(['On', true, ['On']]);
  expect(Object.keys(page.connect('Test')).sort()).toEqual(['Admin', 'Form']);
});

test('a late role gives an unbridged interface to the preload alone, and a [MainAPI] works', async () => {
  const { main } = start();
  const page = open();
  const ask = () => main.Form.for(page.webContents).isDirty();
  await expect(ask()).rejects.toMatchObject({ code: 'DENIED' });
  setRoles(page.webContents, ['settings']);
  page.connect('Test').Form.setImplementation({ isDirty: () => true });
  expect([await ask(), await page.connectFromPreload('Test').Hidden.get()]).toEqual([true, 1]);
  expect(isExposed(page.connect('Test').Hidden)).toBe(false);
});

test('a hook finds its store at the next render, and catches up after a spell without the role', async () => {
  const { dispatcher } = start();
  const { webContents } = open();
  const { result, rerender } = renderHook(() => useLevelStore());
  await act(settle);
  expect(result.current.error.code).toBe('NOT_EXPOSED');
  setRoles(webContents, ['settings']);
  rerender();
  await act(settle);
  setRoles(webContents, []);
  dispatcher.updateLevelStore(2);
  await act(settle);
  expect(result.current).toEqual({ state: 'ready', result: 1 });
  setRoles(webContents, ['settings']);
  await act(settle);
  expect(result.current).toEqual({ state: 'ready', result: 2 });
});

test('the log names the missing role, for each window of an origin that has other roles', async () => {
  const onRefused = vi.fn();
  start({ onRefused });
  const { webContents } = open();
  setRoles(webContents, ['settings']);
  await Admin.get();
  setRoles(webContents, ['setings']);
  await expect(Admin.get()).rejects.toThrow('access denied');
  const lines = console.warn.mock.calls
    .map(([, line]) => line)
    .filter((line) => line.includes('Admin'));
  const reason = (given) =>
    `the window lacks the role "settings" (setRoles gave it ${given}) (validator Own, Settings; environment test).`;
  expect(lines).toEqual([
    `Withheld Admin from "app://main/": ${reason('none')}`,
    `Denied Admin.get: ${reason('"setings"')}`,
  ]);
  expect(onRefused.mock.lastCall[0].reason).toBe(reason('"setings"'));
});

test('setRoles says what it takes', () => {
  const page = open();
  for (const target of [page, page.frame, undefined])
    expect(() => setRoles(target, [])).toThrow('takes a webContents');
  for (const roles of ['settings', [1], Array(1), undefined])
    expect(() => setRoles(page.webContents, roles)).toThrow('takes an array of strings');
});
