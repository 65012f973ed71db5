import { open, register, settle, TAGS } from '../../support/app.js';
import fc from 'fast-check';
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { RESULT } from '../../../lib/wire/messages.js';
import { settings, timeout } from '../../support/properties.js';
import { call, rawPage } from '../../support/raw-page.js';

let seen;
beforeEach(() => {
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
  seen = [];
  const note = (n) => void seen.push(n);
  register(`${TAGS} interface I { put(n: number) [Sync] putNow(n: number) }`).I.setImplementation({
    put: note,
    putNow: note,
  });
});
afterEach(() => void vi.useRealTimers());

const put = (number, name = 'put') => [number, 0, ...call(2 * number + 1, name, number)];

test('any interleaving of the ways is taken in order', { timeout }, () => {
  const arrival = fc.tuple(fc.constantFrom('port', 'invoke', 'sync', 'notice'), fc.nat());
  const property = fc.property(fc.array(arrival), (arrivals) => {
    const raw = rawPage();
    const sent = arrivals.map(([way, delay], at) => ({ way, delay, number: at + 1 }));
    for (const { way, number } of sent.toSorted((a, b) => a.delay - b.delay))
      raw[way](way === 'notice' ? [number, 0] : put(number, way === 'sync' ? 'putNow' : 'put'));
    raw.page.close();
    const calls = sent.filter(({ way }) => way !== 'notice');
    expect(seen.splice(0)).toEqual(calls.map(({ number }) => number));
    vi.runAllTimers();
  });
  fc.assert(property, settings);
});

test('a gap is given up 5 s after it opens, and a late packet still runs', () => {
  const { port } = rawPage();
  port(put(4));
  vi.advanceTimersByTime(4999);
  port(put(2));
  expect(seen).toEqual([]);
  vi.advanceTimersByTime(1);
  expect(seen).toEqual([2, 4]);
  [5, 1].forEach((number) => port(put(number)));
  expect(seen).toEqual([2, 4, 5, 1]);
});

test('a packet waits no longer than 5 s, however many others keep coming', () => {
  const { port } = rawPage();
  port(put(9));
  for (const number of [1, 2, 3, 4]) {
    vi.advanceTimersByTime(1200);
    port(put(number));
  }
  expect(seen).toEqual([1, 2, 3, 4]);
  vi.advanceTimersByTime(200);
  expect(seen).toEqual([1, 2, 3, 4, 9]);
});

test('main stops waiting once 256 MiB wait, and starts afresh at the next gap', () => {
  const { port } = rawPage();
  // 100 MB in memory, and little on the wire.
  const maps = Array.from({ length: 400_000 }, () => new Map());
  const heavy = (number) => [...put(number), RESULT, 1, 0, 1, maps];
  for (const number of [2, 3]) port(heavy(number));
  expect(seen).toEqual([]);
  for (const number of [4, 6]) port(heavy(number));
  expect(seen).toEqual([2, 3, 4]);
});

test('nothing waits for a page that has no access', () => {
  expect(rawPage('https://other.example/').sync(put(9, 'putNow'))).toHaveProperty('returnValue');
});

test('the two sides of a page share one order, batches included', async () => {
  const page = open();
  const sides = [page.connect('Test').I, page.connectFromPreload('Test').I];
  const numbers = [...Array(120).keys()];
  for (const n of numbers) sides[Math.floor(n / 25) % 2][n === 110 ? 'putNow' : 'put'](n);
  await settle();
  expect(seen).toEqual(numbers);
});

test('a closed gap leaves no timer', () => {
  const { port } = rawPage();
  const timers = vi.getTimerCount();
  for (const number of [2, 1]) port(put(number));
  expect([seen, vi.getTimerCount()]).toEqual([[1, 2], timers]);
});
