import { beforeEach, expect, test } from 'vitest';
import { ClientOrder, UNNUMBERED } from '../../../lib/wire/order.js';

let seen;
beforeEach(() => void (seen = []));

function client() {
  const order = new ClientOrder(() => {});
  const add = (number, during = () => {}) =>
    order.add([number, 0], () => {
      during();
      seen.push(number);
    });
  const reply = (after) => order.addReply([UNNUMBERED, after], () => seen.push(`after ${after}`));
  return { order, add, reply };
}

test('a packet that comes twice is taken once', () => {
  const { add } = client();
  [1, 1, 3, 2, 1, 3].forEach((number) => add(number));
  expect(seen).toEqual([1, 2, 3]);
});

test('a reply is taken once, right after the packet that it names', () => {
  const { add, reply } = client();
  [2, 1, 0].forEach(reply);
  expect(seen).toEqual(['after 0']);
  [3, 2, 1].forEach((number) => add(number));
  expect(seen).toEqual(['after 0', 1, 'after 1', 2, 'after 2', 3]);
});

test('what arrives while a packet is being taken waits for it to finish', () => {
  const { order, add, reply } = client();
  add(1, () => {
    add(2);
    reply(1);
    order.asSibling.advance(1);
  });
  expect(seen.filter(Number.isInteger)).toEqual([1, 2]);
  add(3, () => reply(3));
  expect(seen.slice(3)).toEqual([3, 'after 3']);
});

test("a sibling's packet releases what waited for it, and the count never goes back", () => {
  const [first, second] = [client(), client()];
  first.order.meet(second.order.asSibling);
  second.add(2);
  second.reply(1);
  first.add(1);
  expect(seen).toEqual([1, 'after 1', 2]);
  second.order.asSibling.advance(1);
  expect(second.order.lastTaken).toBe(2);
});

test('a client asks its sibling for the turn only when it lacks it', () => {
  const { order } = client();
  order.meet({ yieldTurn: () => 7, advance() {} });
  for (const expected of [8, 9]) {
    order.takeTurn();
    expect(order.sendNext((number) => number)).toBe(expected);
  }
});

test('a send that throws gives its number back, unless a later one has left meanwhile', () => {
  const { order } = client();
  const send = () => order.sendNext((number) => number);
  const failAfter = (work) => () =>
    order.sendNext(() => {
      work();
      throw new Error('cannot be cloned');
    });
  expect(failAfter(() => {})).toThrow('cannot be cloned');
  expect(send()).toBe(1);
  expect(failAfter(send)).toThrow('cannot be cloned');
  expect(send()).toBe(4);
});
