import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { callMessage, EVENT } from '../../../lib/wire/messages.js';
import { Outbox } from '../../../lib/wire/outbox.js';
import { Turn } from '../../../lib/wire/turn.js';

beforeEach(() => void vi.useFakeTimers({ toFake: ['Date'] }));
afterEach(() => void vi.useRealTimers());

const endOfTurn = () => new Promise((resolve) => setImmediate(resolve));
const AT_ONCE = Array(16).fill(1);

function start() {
  const sizes = [];
  const outbox = new Outbox((_, messages) => sizes.push(messages.length), new Turn());
  function post(count, way = 'port', bytes = 0) {
    for (let id = 0; id < count; id++)
      outbox.post(way, callMessage(EVENT, id, { leaves: [], bytes }));
  }
  return { sizes, post };
}

test('in each turn, 16 messages leave at once and the rest together', async () => {
  const { sizes, post } = start();
  for (let turn = 0; turn < 2; turn++) {
    post(20);
    expect(sizes.splice(0)).toEqual(AT_ONCE);
    await endOfTurn();
    expect(sizes.splice(0)).toEqual([4]);
  }
});

test.each([
  ['at 1,000 messages', (post) => post(1000), 1000],
  ['over 256 KB', (post) => post(4, 'port', 128 * 1024), 4],
  ['when the way changes', (post) => post(1, 'invoke'), 1],
  ['after 8 ms', (post) => [8, 1].forEach((ms) => vi.advanceTimersByTime(ms) && post(1)), 3],
])('a batch leaves %s', (_, act, size) => {
  const { sizes, post } = start();
  post(17);
  act(post);
  expect(sizes).toEqual([...AT_ONCE, size]);
});

test('a batch waits at exactly 256 KB and 8 ms, counted from the last message sent at once', () => {
  const { sizes, post } = start();
  post(15);
  vi.advanceTimersByTime(100);
  post(1);
  vi.advanceTimersByTime(8);
  post(1, 'port', 256 * 1024);
  expect(sizes).toEqual(AT_ONCE);
  post(1, 'port', 1);
  expect(sizes).toEqual([...AT_ONCE, 2]);
});

test('a turn with a single message ends too', async () => {
  const { sizes, post } = start();
  post(1);
  await endOfTurn();
  post(16);
  expect(sizes).toEqual([1, ...AT_ONCE]);
});
