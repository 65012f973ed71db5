import { setRoles } from 'eipc/main';
import { afterEach, expect, test, vi } from 'vitest';
import { open, register, settle, TAGS } from '../../support/app.js';

afterEach(() => vi.unstubAllGlobals());

function start(rule = 'is_main_frame is true', options = undefined) {
  const { I } = register(
    `validator Also = ${rule} ${TAGS} [Validator=Also] interface I {
      [Event] [Queued] link(n: number) [Event] [Queued] file(data: bytes) [Event] plain(n: number)
    }`,
    options,
  );
  return { I, dispatcher: I.setImplementation({}) };
}

function listen(page) {
  const heard = [];
  return Object.assign(() => settle().then(() => heard), {
    stop: page.connect('Test').I.onLink((n) => heard.push(n)),
  });
}

test('events from before any window wait for a listener, and come once and in order', async () => {
  const { dispatcher } = start();
  [1, 2].forEach((n) => dispatcher.dispatchLink(n));
  dispatcher.dispatchPlain(0);
  const page = open();
  const plain = vi.fn();
  page.connect('Test').I.onPlain(plain);
  await settle();
  page.navigate('app://main/');
  const heard = listen(page);
  dispatcher.dispatchLink(3);
  expect(await heard()).toEqual([1, 2, 3]);
  heard.stop();
  expect([await listen(page)(), await listen(open())(), plain.mock.calls]).toEqual([[], [], []]);
});

test('a listener that leaves at once takes nothing with it', async () => {
  start().dispatcher.dispatchLink(1);
  const page = open();
  const first = listen(page);
  first.stop();
  const second = listen(page);
  expect([await first(), await second()]).toEqual([[], [1]]);
});

test('a listener that stops after one event leaves the rest for the next', async () => {
  const { dispatcher } = start();
  [1, 2, 3].forEach((n) => dispatcher.dispatchLink(n));
  const page = open();
  const once = vi.fn(() => stop());
  const stop = page.connect('Test').I.onLink(once);
  await settle();
  expect([once.mock.calls, await listen(page)()]).toEqual([[[1]], [2, 3]]);
});

test('an event on its way to a page that goes is kept for another', async () => {
  const { dispatcher } = start();
  const page = open();
  const gone = listen(page);
  dispatcher.dispatchLink(1);
  const other = listen(open());
  page.close();
  expect([await gone(), await other()]).toEqual([[], [1]]);
});

test('the first listener gets what waits, and every listener what follows', async () => {
  const { dispatcher } = start();
  dispatcher.dispatchLink(1);
  const [first, second] = [listen(open()), listen(open())];
  dispatcher.dispatchLink(2);
  expect([await first(), await second()]).toEqual([[1, 2], [2]]);
});

test('to, except and for keep an event for the pages that they mean', async () => {
  const { I, dispatcher } = start();
  const [a, b, c] = [open(), open(), open()];
  dispatcher.to(b.webContents).dispatchLink(1);
  dispatcher.except(a.webContents).dispatchLink(2);
  I.for(c.webContents).setImplementation({}).dispatchLink(3);
  expect([await listen(a)(), await listen(c)(), await listen(b)()]).toEqual([[], [3], [1, 2]]);
});

test('a new implementation inherits what waits, and dispose drops it', async () => {
  const { I, dispatcher } = start();
  dispatcher.dispatchLink(1);
  const next = I.setImplementation({});
  const page = open();
  const heard = listen(page);
  expect(await heard()).toEqual([1]);
  heard.stop();
  next.dispatchLink(2);
  next.dispose();
  I.setImplementation({});
  expect(await listen(page)()).toEqual([]);
});

test('a listening page gets nothing while a flag is off, and all once it is on', async () => {
  const { dispatcher } = start('dynamic_global(isOn)');
  const heard = listen(open());
  dispatcher.dispatchLink(1);
  expect(await heard()).toEqual([]);
  vi.stubGlobal('isOn', true);
  await expect.poll(heard, { timeout: 30_000 }).toEqual([1]);
});

test('a listening page gets nothing while it lacks a role, and all once it has it', async () => {
  const { dispatcher } = start('role is "main"');
  const page = open();
  setRoles(page.webContents, ['main']);
  const heard = listen(page);
  setRoles(page.webContents, []);
  dispatcher.dispatchLink(1);
  expect(await heard()).toEqual([]);
  setRoles(page.webContents, ['main']);
  expect(await heard()).toEqual([1]);
});

test('a value is checked and captured at dispatch', async () => {
  const { dispatcher } = start();
  const data = new Uint8Array([1]);
  dispatcher.dispatchFile(data);
  data[0] = 2;
  expect(() => dispatcher.dispatchLink('1')).toThrow('expected number, got string');
  const heard = await new Promise((resolve) => open().connect('Test').I.onFile(resolve));
  expect([...heard]).toEqual([1]);
});

const range = (from, to) => Array.from({ length: to - from }, (_, at) => from + at);

test('over 1,000 waiting events, the oldest is dropped and reported', async () => {
  const onRefused = vi.fn();
  const { dispatcher } = start(undefined, { onRefused });
  range(0, 1002).forEach((n) => dispatcher.dispatchLink(n));
  const reason = 'over 1000 events are waiting for a listener, so the oldest was dropped';
  expect(onRefused.mock.calls).toEqual(
    Array(2).fill([{ code: 'TOO_LARGE', interface: 'I', member: 'link', origin: 'null', reason }]),
  );
  expect(console.warn.mock.calls).toEqual([['[eipc] %s', `I.link: ${reason} (logged once).`]]);
  expect(await listen(open())()).toEqual(range(2, 1002));
});

test('a burst to a listener, and events for a closed window, push out nothing that waits', async () => {
  const onRefused = vi.fn();
  const { dispatcher } = start(undefined, { onRefused });
  const [idle, closing, busy] = [open(), open(), open()];
  dispatcher.to(idle.webContents).dispatchLink(-1);
  range(0, 999).forEach((n) => dispatcher.to(closing.webContents).dispatchLink(n));
  closing.close();
  const heard = listen(busy);
  range(0, 1500).forEach((n) => dispatcher.dispatchLink(n));
  expect([await heard(), await listen(idle)()]).toEqual([range(0, 1500), [-1]]);
  expect(onRefused).not.toHaveBeenCalled();
});
