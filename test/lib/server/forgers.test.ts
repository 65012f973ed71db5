// A page that sends what no client can send is cut off until it navigates.
import { open, register, TAGS } from '../../support/app.js';
import { describe, expect, test, vi } from 'vitest';
import * as wire from '../../../lib/wire/messages.js';
import { about, accountOf, call, linkTo, outcomes, rawPage } from '../../support/raw-page.js';
import { codeOf, serving, settle } from '../../support/utility.js';

const MEMBERS = `put(value: unknown) [Sync] now(value: unknown) hang()
  [Event] [Queued] kept() [Store] n() -> number`;
const put = (id = 1, value = 1) => call(id, 'put', value);
const nested = (depth) => Array.from({ length: depth }).reduce((inner) => [inner], []);

function start(isInProcess = false) {
  const [ran, onRefused] = [vi.fn(), vi.fn()];
  const hang = ({ signal }) => new Promise(() => ran(signal));
  const implementation = { put: ran, now: ran, hang, getInitialNState: () => 0 };
  serving({ I: implementation });
  const { I } = register(`${TAGS} interface I { ${MEMBERS} }`, { onRefused });
  const served = isInProcess ? I.runIn('entry') : I.setImplementation(implementation);
  return { ran, onRefused, served, address: isInProcess ? linkTo('put') : [] };
}

const FORGERIES = {
  'no packet': ['invoke', () => 'text'],
  'a packet with leaves left over': ['invoke', () => [0, 0, ...put(), 'more']],
  'a packet with a property': ['invoke', () => Object.assign([0, 0, ...put()], { more: 1 })],
  'an invoke with no call': ['invoke', () => [0, 0]],
  'an event': ['invoke', () => [0, 0, ...about(wire.EVENT, 1, 'kept')]],
  "the other side's id": ['invoke', () => [0, 0, ...put(2)]],
  'two unfinished calls with one id': ['invoke', () => [0, 0, ...call(1, 'hang'), ...put(1)]],
  'a leaf too many': ['invoke', () => [0, 0, ...call(1, 'put', 1, 2)]],
  'over 1,000 messages': ['invoke', () => [0, 0, ...Array(1001).fill(put()).flat()]],
  'a fetch with a load': ['invoke', () => [0, 0, wire.FETCH, 0, 0, 1, 'x']],
  'a fetch with a property': [
    'invoke',
    () => Object.assign([0, 0, wire.FETCH, 0, 0, 1, true], { more: 1 }),
  ],
  'a fetch with a call': ['invoke', () => [0, 0, wire.FETCH, 0, 0, 1, true, ...put()]],
  'a fetch with a number': ['invoke', () => [1, 0, wire.FETCH, 0, 0, 1, true]],
  'two sync calls at once': ['sync', () => [0, 0, ...call(1, 'now', 1), ...call(3, 'now', 1)]],
  'an early value too deep to cross': ['sync', () => [9, 0, ...call(1, 'now', nested(1100))]],
  'a call as a notice': ['notice', () => [0, 0, ...put()]],
  'a notice with a load': ['notice', () => [0, 0, ...about(wire.LISTEN, 1, 'kept', 'x')]],
  'a count that is none': ['notice', () => [0, 0, ...about(wire.HEARD, 1, 'kept', -1)]],
  'many notices in one': [
    'notice',
    () => [
      0,
      0,
      ...Array(2)
        .fill(about(wire.LISTEN, 1, 'kept', true))
        .flat(),
    ],
  ],
};

describe.each([
  ['main', false],
  ['a process', true],
])('to %s', (_, isInProcess) => {
  test.each(Object.entries(FORGERIES))('%s', async (_, [way, make]) => {
    const { ran, onRefused, address } = start(isInProcess);
    const raw = rawPage();
    const account = accountOf(raw.page);
    await raw.invoke([0, 0, ...put()], address);
    const answer = raw[way](make(), address);
    await settle();
    await answer;
    if (way === 'sync') expect(answer).toHaveProperty('returnValue');
    ran.mockClear();
    expect(outcomes(await raw.invoke([0, 0, ...put(5)], address))).toEqual(['DENIED']);
    expect(raw.ipc.sendSync(wire.HELLO_CHANNEL, wire.PROTOCOL)).toEqual({});
    expect([raw.isClosed, ran.mock.calls.length, account.isCutOff]).toEqual([true, 0, true]);
    expect(onRefused.mock.calls).toEqual([
      [
        {
          code: 'DENIED',
          interface: '',
          member: '',
          origin: 'app://main',
          reason: expect.stringContaining('cut off until it navigates'),
        },
      ],
    ]);
    raw.page.navigate('app://main/');
    expect(await codeOf(raw.page.connect('Test').I.put(1))).toBe('no error');
  });

  test("its own client's calls fail with DENIED, and other pages carry on", async () => {
    const { ran } = start(isInProcess);
    const [page, other] = [open(), open()];
    const { I } = page.connect('Test');
    const unfinished = codeOf(I.hang());
    await settle();
    accountOf(page).cutOff('of a test');
    await settle();
    const later = [I.put(1), I.n.getState(), other.connect('Test').I.put(1)];
    expect(await Promise.all([unfinished, ...later.map(codeOf)])).toEqual([
      'DENIED',
      'DENIED',
      'DENIED',
      'no error',
    ]);
    expect(() => I.now(1)).toThrow('cut off');
    expect(ran.mock.calls[0][0].aborted).toBe(true);
  });
});

test.each([
  ['a packet twice', (raw) => [1, 1].forEach((number) => raw.port([number, 0, ...put()]))],
  ['an early packet twice', (raw) => [5, 5].forEach((number) => raw.port([number, 0, ...put()]))],
  ['a cancel with a load', (raw) => raw.port([0, 0, wire.CANCEL, 1, 0, 1, 'x'])],
  ['an acknowledgement of no number', (raw) => raw.port([0, 0, wire.ACK, 1, 0, 1, -1])],
  ['an argument too many', (raw) => raw.ipc.send(wire.NOTICE_CHANNEL, raw.identity, [0, 0], 'x')],
  ['an address with a load', (raw) => raw.notice([0, 0], ['x', 'y'])],
  [
    'hello after hello',
    (raw) => Array.from({ length: 9 }, () => raw.ipc.sendSync(wire.HELLO_CHANNEL, wire.PROTOCOL)),
  ],
])('%s is forged too', async (_, send) => {
  vi.spyOn(performance, 'now').mockReturnValue(0);
  const { onRefused } = start();
  send(rawPage());
  await settle();
  expect(onRefused.mock.calls).toMatchObject([[{ code: 'DENIED', interface: '' }]]);
});

test('a page cannot leave its link to a process for a new one', async () => {
  const { onRefused, address } = start(true);
  const raw = rawPage();
  for (const epoch of [1, 2]) raw.notice([0, 0], [address[0], epoch]);
  await settle();
  expect(onRefused.mock.lastCall[0].reason).toContain('a second link');
});

test('an honest page is not cut off for its mistakes', async () => {
  const { onRefused } = start();
  const page = open();
  const { I } = page.connect('Test');
  const calls = [I.put(() => {}), I.put(nested(300)), I.put(Array(5e6)), I.put(1)];
  expect(await Promise.all(calls.map(codeOf))).toEqual([
    'INVALID_ARGUMENT',
    'TOO_LARGE',
    'TOO_LARGE',
    'no error',
  ]);
  expect(onRefused).toHaveBeenCalledTimes(2);
});
