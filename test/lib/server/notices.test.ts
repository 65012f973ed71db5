// What each notice changes in main, and from whom it is ignored.
import { expect, test, vi } from 'vitest';
import { takeNotice } from '../../../lib/server/notices.js';
import { wholeBody } from '../../../lib/values/codec.js';
import * as wire from '../../../lib/wire/messages.js';

const { HEARD, IMPLEMENT, LISTEN, PAGE_SIDE, PRELOAD_SIDE, START, WATCH } = wire;

/** One granted route with a queue, whose interface a utility process serves. */
function start() {
  const [use, allows] = [vi.fn(), vi.fn((_, forManifest) => forManifest)];
  const bindings = { serving: vi.fn(() => ({ remote: { use } })) };
  const route = { service: { model: { bridged: true }, access: { allows }, bindings } };
  const queue = { setListening: vi.fn(), confirm: vi.fn() };
  const server = { routes: new Map([[1, route]]), queues: new Map([[route, queue]]) };
  const connection = {
    phase: 'live',
    granted: [route.service],
    implemented: new Map(),
    held: [new Set([route]), new Set([route])],
  };
  const say = (type, value = true, side = PAGE_SIDE) =>
    takeNotice(server, connection, side, { type, id: 1, route: 1, ...wholeBody([value]) });
  return { say, server, connection, queue, use, allows, bindings };
}

test('a notice about an interface that the page was not granted changes nothing', () => {
  const { say, connection, queue, use } = start();
  connection.granted = [];
  [IMPLEMENT, LISTEN, START].forEach((type) => say(type));
  expect([connection.implemented.size, queue.setListening.mock.calls, use.mock.calls]).toEqual([
    0,
    [],
    [],
  ]);
});

test('only the side that implements an interface can withdraw', () => {
  const { say, connection } = start();
  say(IMPLEMENT, true, PRELOAD_SIDE);
  say(IMPLEMENT, false, PAGE_SIDE);
  expect([...connection.implemented.values()]).toEqual([PRELOAD_SIDE]);
  say(IMPLEMENT, false, PRELOAD_SIDE);
  expect(connection.implemented.size).toBe(0);
});

test('watching a store releases it for that side alone', () => {
  const { say, connection } = start();
  say(WATCH);
  expect([PAGE_SIDE, PRELOAD_SIDE].map((side) => connection.held[side].size)).toEqual([0, 1]);
});

test('a departing page cannot start to listen, and only a confirmation confirms', () => {
  const { say, connection, queue } = start();
  connection.phase = 'departing';
  say(LISTEN, 1);
  expect([queue.setListening.mock.calls, queue.confirm.mock.calls]).toEqual([[], []]);
  say(HEARD, 1);
  expect(queue.confirm).toHaveBeenCalledOnce();
});

test('a process is started by starting or listening, and only for a page with access', () => {
  const { say, use, allows } = start();
  function startsOn(type) {
    use.mockClear();
    say(type);
    return use.mock.calls.length > 0;
  }
  const types = [START, LISTEN, HEARD, WATCH, IMPLEMENT];
  expect(types.filter(startsOn)).toEqual([START, LISTEN]);
  allows.mockReturnValue(false);
  expect(types.filter(startsOn)).toEqual([]);
});

test('a member with no queue and no implementation takes any notice without a throw', () => {
  const { say, server, bindings } = start();
  server.queues.clear();
  bindings.serving.mockReturnValue(undefined);
  for (const type of [LISTEN, HEARD, START]) expect(() => say(type, 1)).not.toThrow();
});
