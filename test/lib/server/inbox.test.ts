// What main does with well-formed messages that are not new calls from a known page.
import { register, settle, TAGS } from '../../support/app.js';
import { expect, test, vi } from 'vitest';
import * as wire from '../../../lib/wire/messages.js';
import { call, outcomes, rawPage, host, routeOf, server } from '../../support/raw-page.js';

function start() {
  const put = vi.fn(() => new Promise(() => {}));
  const onRefused = vi.fn();
  const { I } = register(
    `${TAGS} interface I { put() [Store] count() -> number [Store] other() -> number }`,
    { onRefused },
  );
  const dispatcher = I.setImplementation({
    put,
    getInitialCountState: () => 0,
    getInitialOtherState: () => 0,
  });
  return { put, onRefused, dispatcher };
}

test('a sender that main does not know is denied, and causes the work of one call', async () => {
  const { onRefused } = start();
  const { webContents, frame } = rawPage().page;
  const ipc = host.ipcFor(webContents, frame);
  const packet = [1, 0, ...call(1, 'put'), ...call(3, 'put')];
  const replies = [
    ipc.sendSync(wire.SYNC_CHANNEL, ['guess', 1], packet).reply,
    await ipc.invoke(wire.CALL_CHANNEL, ['guess', 1], packet),
  ];
  expect(replies.map(outcomes)).toEqual([['DENIED'], ['DENIED']]);
  const refusal = { origin: 'null', reason: 'the sender is not a live page' };
  expect(onRefused.mock.calls).toMatchObject([[refusal], [refusal]]);
});

test('a denied page cannot tell a member, or a process, from a number that stands for none', async () => {
  register(`${TAGS} interface I { put() [Sync] now() [Event] told() }`).I.runIn('entry');
  const raw = rawPage('https://other.example/');
  const answersFor = async (route, address) => {
    const packet = [0, 0, wire.CALL, 1, route, 1, null];
    const answers = [await raw.invoke(packet, address), raw.sync(packet, address).returnValue];
    // A process's answer repeats the number that was asked for.
    return JSON.stringify(answers).replace(`,1,${address[0]},1,`, '');
  };
  const answers = new Set();
  for (const route of [routeOf('put'), routeOf('now'), routeOf('told'), 999_999])
    answers.add(await answersFor(route, []));
  const ofProcesses = new Set();
  for (const process of [1, 999]) ofProcesses.add(await answersFor(routeOf('put'), [process, 1]));
  expect([answers.size, ofProcesses.size]).toEqual([1, 1]);
});

test('a running call is ended by its cancel, and by nothing else', () => {
  const { put } = start();
  const raw = rawPage();
  raw.port([0, 0, ...call(1, 'put')]);
  const { signal } = put.mock.lastCall[0];
  for (const type of [wire.ACK, wire.RESULT]) raw.port([0, 0, type, 1, 0, 1, 1]);
  raw.port([0, 0, wire.CANCEL, 3, 0, 0]);
  expect(signal.aborted).toBe(false);
  raw.port([0, 0, wire.CANCEL, 1, 0, 0]);
  expect(signal.reason.code).toBe('CANCELLED');
});

test.each([
  [wire.RESULT, 1, 1],
  [wire.UNDECLARED_RESULT, 1, 1],
  [wire.RESULT, 'text', 'INVALID_RESULT'],
  [wire.FAILURE, { code: 'Own' }, 'Own'],
])('an answer of type %i with %j gives %j, whatever the rate', async (type, leaf, expected) => {
  const { Q } = register(
    '[MainAPI] [Validator=Own] [ContextBridge] interface Q { ask() -> number }',
    { limits: { maxPending: 1 } },
  );
  const raw = rawPage();
  raw.notice([0, 0, wire.IMPLEMENT, 0, routeOf('ask'), 1, true]);
  server.connectionAt(raw.page.webContents).account.pending = 1;
  const answer = vi.fn();
  Q.for(raw.page.webContents)
    .ask()
    .then(answer, ({ code }) => answer(code));
  raw.port([0, 0, type, 3, 0, 2, null, leaf]);
  await settle();
  expect(answer.mock.calls).toEqual([[expected]]);
});

test('a sync read brings along the updates that the page has not taken in', () => {
  const { dispatcher } = start();
  const raw = rawPage();
  const missed = () =>
    raw.sync([0, 0, ...call(1, 'count', 0)]).returnValue.missed.map(({ packet }) => packet[4]);
  dispatcher.updateOtherStore(1);
  expect(missed()).toEqual([]);
  dispatcher.updateCountStore(1);
  expect(missed()).toEqual([routeOf('other'), routeOf('count')]);
  // Asking again, with the same claim, does not have them sent again.
  expect(missed()).toEqual([]);
});

test('a sync call that is cancelled is still answered', () => {
  register(`${TAGS} interface I { [Store] count() -> number }`).I.setImplementation({
    getInitialCountState: () => new Promise(() => {}),
  });
  const raw = rawPage();
  const event = raw.sync([1, 0, ...call(1, 'count', 0)]);
  raw.port([2, 0, wire.CANCEL, 1, 0, 0]);
  expect(outcomes(event.returnValue.reply)).toEqual(['DENIED']);
});

test('a call by invoke is no fault', () => {
  const { put } = start();
  rawPage().invoke([1, 0, ...call(1, 'put')]);
  expect([put.mock.calls.length, console.warn.mock.calls]).toEqual([1, []]);
});
