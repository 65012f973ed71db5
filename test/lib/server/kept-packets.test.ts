// What main keeps for a page that may block in a sync call.
import { register, settle, TAGS } from '../../support/app.js';
import { expect, test, vi } from 'vitest';
import { Account } from '../../../lib/server/pages/account.js';
import { Downlink } from '../../../lib/server/pages/downlink.js';
import { SendLine } from '../../../lib/server/pages/send-line.js';
import { EVENT, memberMessage, PAGE_SIDE } from '../../../lib/wire/messages.js';
import { numberOf } from '../../../lib/wire/packets.js';
import { call, outcomes, rawPage, server } from '../../support/raw-page.js';

const MEGABYTE = 2 ** 20;

function start() {
  const downlink = new Downlink(
    new SendLine(),
    new Account({ lowest: Infinity, highest: Infinity }),
  );
  downlink.attach(PAGE_SIDE, { postMessage() {}, close() {} });
  return {
    downlink,
    post: (bytes) =>
      downlink.post(
        downlink.audience(true),
        memberMessage(EVENT, 0, { leaves: ['x'.repeat(bytes)], bytes: 0 }),
      ),
    after: (number) => downlink.handOverAfter(number).map(({ packet }) => numberOf(packet)),
  };
}

test('a packet is kept until the page confirms it, and none is given after a gap', () => {
  const { downlink, post, after } = start();
  [1, 1, 1].forEach(post);
  downlink.confirm(1);
  expect([after(0), after(1)]).toEqual([[], [2, 3]]);
});

test.each([
  [0, 4],
  [1, 64],
])('with %i sync calls in progress, %i MB are kept', (calls, megabytes) => {
  const { downlink, post, after } = start();
  downlink.syncCallsInProgress = calls;
  post((megabytes - 0.5) * MEGABYTE);
  expect(after(0)).toEqual([1]);
  post((megabytes - 0.5) * MEGABYTE);
  post(MEGABYTE);
  expect([after(1), after(2)]).toEqual([[], [3]]);
});

test('messages with no weight of their own still count against what is kept', () => {
  const { post, after } = start();
  for (let count = 0; count < 100_000; count++) post(0);
  expect(after(0).length).toBe(0);
});

test('a sync reply brings along the events of its own call, and only then', async () => {
  const { I } = register(
    `${TAGS} interface I { [Sync] get(n: number) -> number [Event] tick(n: number) }`,
  );
  const dispatcher = I.setImplementation({
    get(n) {
      if (n > 0) dispatcher.dispatchTick(n);
      return n;
    },
  });
  const { sync } = rawPage();
  const loud = sync([1, 0, ...call(1, 'get', 7)]).returnValue;
  await settle();
  const quiet = sync([2, 0, ...call(3, 'get', 0)]).returnValue;
  expect(loud.missed.map(({ packet }) => outcomes(packet))).toEqual([[7]]);
  expect([outcomes(loud.reply), quiet.missed]).toEqual([[7], []]);
});

test.each([
  ['a refused read of a store', 'https://other.example/', 'count'],
  ['a method that sends nothing', 'app://main/', 'get'],
])('%s does not search what is kept', (_, url, name) => {
  register(
    `${TAGS} interface I { [Sync] get(n: number) [Store] count() -> number }`,
  ).I.setImplementation({ get() {}, getInitialCountState: () => 0 });
  const search = vi.spyOn(Downlink.prototype, 'handOverAfter');
  expect(rawPage(url).sync([1, 0, ...call(1, name, 0)]).returnValue.missed).toEqual([]);
  expect(search).not.toHaveBeenCalled();
});

test('the larger room lasts just as long as the sync call', () => {
  const inProgress = () => server.connectionAt(raw.page.webContents).downlink.syncCallsInProgress;
  register(`${TAGS} interface I { [Sync] get() -> number }`).I.setImplementation({
    get: inProgress,
  });
  const raw = rawPage();
  const { reply } = raw.sync([1, 0, ...call(1, 'get')]).returnValue;
  expect([...outcomes(reply), inProgress()]).toEqual([1, 0]);
});
