import { register, settle, TAGS } from '../../support/app.js';
import { configureApp } from 'eipc/testing';
import { expect, test, vi } from 'vitest';
import { PRELOAD_SIDE } from '../../../lib/wire/messages.js';
import { call, outcomes, rawPage } from '../../support/raw-page.js';

function start(options = {}, tags = TAGS) {
  const refused = [];
  const run = vi.fn();
  register(
    `${tags} interface I {
      put(value: unknown) [Sync] now(value: unknown) [Event] tick()
      [RateLimit=1] rare(value: unknown) [MaxSize=10] small(value: unknown)
    }`,
    { onRefused: (refusal) => void refused.push(refusal), ...options },
  ).I.setImplementation({ put: run, now: run, rare: run, small: run });
  return { run, refused, reasons: () => refused.map(({ reason }) => reason) };
}

const send = (raw, name, value = 1, id = 1) => raw.port([0, 0, ...call(id, name, value)]);

test('each way serves only its own kinds of member', () => {
  const { run, reasons } = start();
  const raw = rawPage();
  send(raw, 'now');
  send(raw, 'tick');
  raw.sync([0, 0, ...call(1, 'put', 1)]);
  expect(reasons()).toEqual(Array(3).fill('the member cannot be reached this way'));
  expect(run).not.toHaveBeenCalled();
});

test("a page's scripts cannot call what is not bridged, nor use the preload's ids", () => {
  const { run } = start({}, '[RendererAPI] [Validator=Own]');
  const preload = rawPage(undefined, PRELOAD_SIDE);
  send(rawPage(), 'put', 'page');
  send(preload, 'put', 'preload', 2);
  send(preload, 'put', 'odd id');
  expect(run.mock.calls.map(([value]) => value)).toEqual(['preload']);
});

test('the app is told why a page was denied, and the page is not', () => {
  const { refused } = start();
  const raw = rawPage('https://other.example/');
  send(raw, 'put');
  const reason = expect.stringContaining('origin is "app://main" failed');
  expect(refused).toEqual([
    { code: 'DENIED', interface: 'I', member: 'put', origin: 'https://other.example', reason },
  ]);
  expect(raw.heard[0].at(-1).message).toBe('access denied');
});

test.each([
  [{ maxDepth: 1 }, 'put', [[1]], 'over 1 levels deep (limits.maxDepth)'],
  [{ maxValues: 2 }, 'put', [1, 2], 'over 2 values (limits.maxValues)'],
  [{ maxBytes: 5 }, 'small', 'abcdef', 'over 5 bytes (limits.maxBytes)'],
  [{}, 'small', 'é'.repeat(6), 'over 10 bytes ([MaxSize=10])'],
])('with limits %j, %s refuses %j', (limits, name, value, reason) => {
  const { refused } = start({ limits });
  send(rawPage(), name, value);
  expect(refused).toMatchObject([{ code: 'TOO_LARGE', reason: expect.stringContaining(reason) }]);
});

test('unfinished calls are capped, and so is the rate', async () => {
  vi.spyOn(performance, 'now').mockReturnValue(0);
  const { run } = start({ limits: { maxPending: 1 } });
  const raw = rawPage();
  send(raw, 'rare');
  send(raw, 'rare');
  run.mockReturnValue(new Promise(() => {}));
  send(raw, 'put');
  send(raw, 'put', 1, 3);
  await settle();
  expect(raw.heard.flatMap(outcomes)).toEqual([undefined, 'RATE_LIMITED', 'RATE_LIMITED']);
});

test('an invalid argument is refused as such', () => {
  const { refused } = start();
  rawPage().port([0, 0, ...call(1, 'put')]);
  expect(refused).toMatchObject([{ code: 'INVALID_ARGUMENT' }]);
  expect(console.warn).not.toHaveBeenCalled();
});

test.each([
  [false, 1],
  [true, 0],
])('with isPackaged %s, a denial logs %i lines', (isPackaged, lines) => {
  configureApp({ isPackaged });
  start({ onRefused: undefined });
  const raw = rawPage();
  raw.page.frame.url = 'https://other.example/';
  raw.page.webContents.emit(
    'did-navigate-in-page',
    raw.page.frame.processId,
    raw.page.frame.routingId,
  );
  send(raw, 'put');
  const logged = console.warn.mock.calls.map(([, line]) => line);
  expect(logged).toEqual(Array(lines).fill(expect.stringContaining('Denied I.put')));
});

test('a departing page is told apart from a live one', () => {
  const { reasons } = start();
  const raw = rawPage();
  raw.page.navigate('app://main/next');
  send(raw, 'tick');
  expect(reasons()).toEqual(['the sender is not a live page']);
});

test.each([
  ['throws', () => JSON.parse('')],
  ['rejects', async () => JSON.parse('')],
])('an onRefused that %s is logged, and the page is still answered', async (_, onRefused) => {
  start({ onRefused });
  const raw = rawPage();
  send(raw, 'tick');
  await settle();
  expect(raw.heard.flatMap(outcomes)).toEqual(['DENIED']);
  expect(console.warn.mock.lastCall.slice(1)).toEqual([
    'onRefused threw:',
    expect.stringMatching(/^SyntaxError: /),
  ]);
});
