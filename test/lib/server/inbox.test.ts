// What main does with messages that are not well-formed new calls from a known page.
import { register, settle, TAGS } from '../../support/app.js';
import { afterEach, expect, test, vi } from 'vitest';
import { receiveByPort, receiveSync } from '../../../lib/server/inbox.js';
import * as wire from '../../../lib/wire/messages.js';
import { call, outcomes, rawPage, routeOf, server } from '../../support/raw-page.js';

afterEach(() => void vi.unstubAllGlobals());

function start(tags = TAGS) {
  const put = vi.fn(() => new Promise(() => {}));
  const onRefused = vi.fn();
  const { I } = register(
    `validator Flag = AND(dynamic_global(eipcFlag))
    ${tags} interface I { put() [Store] count() -> number [Store] other() -> number }`,
    { onRefused },
  );
  const dispatcher = I.setImplementation({
    put,
    getInitialCountState: () => 0,
    getInitialOtherState: () => 0,
  });
  return { put, onRefused, dispatcher };
}

test.each([[null], [[1]], [[0, 0]], [[0, 0, wire.EVENT, 1, 0, 0]]])(
  '%j is answered, and is no fault',
  async (packet) => {
    start();
    const raw = rawPage();
    raw.port(packet);
    raw.notice(packet);
    expect(await raw.route(packet, routeOf('put'))).toBeUndefined();
    const { reply, missed } = raw.sync(packet).returnValue;
    expect([outcomes(reply), missed, raw.heard]).toEqual([['DENIED'], [], []]);
    expect(console.warn).not.toHaveBeenCalled();
  },
);

test('a sender that main does not know is denied', () => {
  const { onRefused } = start();
  const [sender, answer] = [{ connection: undefined, side: wire.PAGE_SIDE }, vi.fn()];
  receiveByPort(server, sender, [1, 0, ...call(1, 'put'), wire.CANCEL, 1, 0, 0]);
  receiveSync(server, sender, [1, 0, ...call(1, 'count', 0)], answer);
  expect(outcomes(answer.mock.lastCall[0].reply)).toEqual(['DENIED']);
  const refusal = { origin: 'null', reason: 'the sender is not a live page' };
  expect(onRefused.mock.calls).toMatchObject([[refusal], [refusal]]);
});

test('a running call is ended only by a cancel from its own side', () => {
  const { put } = start();
  const raw = rawPage();
  raw.port([0, 0, ...call(1, 'put'), ...call(1, 'put')]);
  const { signal } = put.mock.lastCall[0];
  const connection = server.connectionAt(raw.page.webContents);
  receiveByPort(server, { connection, side: wire.PRELOAD_SIDE }, [0, 0, wire.CANCEL, 1, 0, 0]);
  for (const type of [wire.ACK, wire.RESULT]) raw.port([0, 0, type, 1, 0, 1, 1]);
  for (const type of [wire.ACK, wire.CANCEL]) raw.port([0, 0, type, 3, 0, 1, 1]);
  expect([put.mock.calls.length, signal.aborted]).toEqual([1, false]);
  raw.port([0, 0, wire.CANCEL, 1, 0, 0]);
  expect(signal.aborted).toBe(true);
  expect(console.warn).not.toHaveBeenCalled();
});

test('a stream is credited only by an ACK with a count', () => {
  start();
  const raw = rawPage();
  raw.port([0, 0, ...call(1, 'put')]);
  const onItemsRead = vi.fn();
  server.connectionAt(raw.page.webContents).running.get(1).onItemsRead = onItemsRead;
  raw.port([0, 0, wire.ACK, 1, 0, 1, -1, wire.ITEM, 1, 0, 1, 2, wire.ACK, 1, 0, 1, 3]);
  expect(onItemsRead.mock.calls).toEqual([[3]]);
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
  server.connectionAt(raw.page.webContents).allowance.pending = 1;
  const answer = vi.fn();
  Q.for(raw.page.webContents)
    .ask()
    .then(answer, ({ code }) => answer(code));
  raw.port([0, 0, wire.EVENT, 3, 0, 2, null, 9, type, 3, 0, 2, null, leaf]);
  await settle();
  expect(answer.mock.calls).toEqual([[expected]]);
});

test('packets wait only while a dynamic_global lets their page in', () => {
  start('[RendererAPI] [Validator=Flag] [ContextBridge]');
  const waits = () => !('returnValue' in rawPage().sync([2, 0, ...call(1, 'count', 0)]));
  expect(waits()).toBe(false);
  vi.stubGlobal('eipcFlag', true);
  expect(waits()).toBe(true);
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

test('a call by its route is no fault', () => {
  const { put } = start();
  rawPage().route([1, 0, ...call(1, 'put')], routeOf('put'));
  expect([put.mock.calls.length, console.warn.mock.calls]).toEqual([1, []]);
});
